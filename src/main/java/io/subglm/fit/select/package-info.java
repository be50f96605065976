/**
 * Further fits on the sketch that a round has left: {@link io.subglm.fit.select.TermTests} and
 * {@link io.subglm.fit.select.CrossValidation}. Where the sketch is too rough for one, a {@link
 * io.subglm.fit.select.RefitScan} anchors it again.
 */
package io.subglm.fit.select;
