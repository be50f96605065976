package io.subglm.sampling.pilot;

/** What a pilot keeps beside its uniform sample. */
public enum Strata {
  NONE,
  /** A few rows of every kind that a uniform sample would miss. */
  CELLS,
  /**
   * Those, and many more of the rows with an event, as in a case-control study. Where events are
   * rare, they hold most of the variance of a sample's score.
   */
  CELLS_AND_EVENTS
}
