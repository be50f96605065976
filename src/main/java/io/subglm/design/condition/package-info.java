/**
 * Chooses better-conditioned columns with the same span, from the pilot's rows. Start at {@link
 * io.subglm.design.condition.Conditioner}.
 */
package io.subglm.design.condition;
