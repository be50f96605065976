/**
 * From a row to its chance of being drawn. {@link io.subglm.sampling.importance.ImportanceMeasure}
 * gives the importance h, and {@link io.subglm.sampling.importance.SamplingRule} the inclusion
 * probability p. {@link io.subglm.sampling.importance.Thresholds} has the paper's Theorem 3.
 */
package io.subglm.sampling.importance;
