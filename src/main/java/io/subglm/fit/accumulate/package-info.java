/** Sums over rows that tasks can merge. Start at {@link io.subglm.fit.accumulate.Sums}. */
package io.subglm.fit.accumulate;
