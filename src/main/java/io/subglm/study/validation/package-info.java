/**
 * The paper's experiments beside its published figures. Start at {@link
 * io.subglm.study.validation.Validation}.
 */
package io.subglm.study.validation;
