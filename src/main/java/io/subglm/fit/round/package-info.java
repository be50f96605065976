/**
 * What every estimator's second stage shares. A {@link io.subglm.fit.round.RoundStep} is jobs 2 and
 * 3: its {@link io.subglm.fit.round.Round} draws rows by {@link
 * io.subglm.fit.round.PoissonSubsampling}, the paper's Algorithm 1, and fits them in blocks.
 */
package io.subglm.fit.round;
