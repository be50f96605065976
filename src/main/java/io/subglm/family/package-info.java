/**
 * Families, links and likelihoods: what one row adds at one η. Start at {@link
 * io.subglm.family.Glm}. A family is added in {@link io.subglm.family.Family}.
 */
package io.subglm.family;
