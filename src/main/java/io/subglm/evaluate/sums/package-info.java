/**
 * Sums of actual and expected values by level and by number, in bounded memory. Start at {@link
 * io.subglm.evaluate.sums.Cell}; {@link io.subglm.evaluate.sums.Bins} stands in for a sort.
 */
package io.subglm.evaluate.sums;
