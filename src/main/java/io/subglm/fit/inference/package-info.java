/**
 * From sketches to an estimate with its covariances. {@link io.subglm.fit.inference.BlockFitter}
 * fits one block, {@link io.subglm.fit.inference.Aggregate} joins the blocks into an {@link
 * io.subglm.fit.inference.Estimate}, and {@link io.subglm.fit.inference.StoppingRule} keeps the
 * promise of exit code 0.
 */
package io.subglm.fit.inference;
