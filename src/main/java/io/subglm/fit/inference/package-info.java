/**
 * From samples to an estimate with its covariances. {@link io.subglm.fit.inference.BlockFitter}
 * fits one block, {@link io.subglm.fit.inference.Aggregate} joins the blocks, and {@link
 * io.subglm.fit.inference.Estimate} reads off the result.
 */
package io.subglm.fit.inference;
