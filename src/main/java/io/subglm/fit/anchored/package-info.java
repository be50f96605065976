/**
 * Our estimator, {@code --method anchored}: sums over all rows, with a sample for the remainder.
 * Start at {@link io.subglm.fit.anchored.AnchoredStep}.
 */
package io.subglm.fit.anchored;
