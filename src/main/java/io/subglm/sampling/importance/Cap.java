package io.subglm.sampling.importance;

/** The bound M on the importances. */
public enum Cap {
  NONE,
  /** The 1 − r/(2N) quantile of the pilot's importances. */
  QUANTILE,
  /** The threshold of the paper's Theorem 3 over all rows, which takes a further scan. */
  EXACT
}
