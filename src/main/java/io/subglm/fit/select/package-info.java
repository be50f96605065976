/**
 * Further fits from one round: tests of terms, the elastic net and its cross-validation. Each
 * minimises a {@link io.subglm.fit.select.Surrogate} for the deviance of all rows. Where that is
 * too rough, a {@link io.subglm.fit.select.RefitScan} anchors it again. Start at {@link
 * io.subglm.fit.select.Selection}.
 */
package io.subglm.fit.select;
