package io.subglm.fit.problem;

/** How {@code paper} and {@code weighted} bring the pilot and the second stage together. */
public enum Algorithm {
  /** The paper's Algorithm 3: the fits of one pilot and of K blocks are combined. */
  COMBINED,
  /** Its Algorithm 2: one fit to the rows of the pilot and the second stage together. */
  POOLED,
  /** Its supplement's: each block is sampled by a pilot of its own, and 2K fits are combined. */
  BLOCK_PILOTS
}
