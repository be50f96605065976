package io.subglm.sampling.importance;

/** A further importance, which draws rows that matter without having leverage. */
public enum Guard {
  /** Rows far from the others, where the curvature is still small. */
  DISTANCE,
  /** Rows that dominate Pearson's statistic. */
  MISFIT,
  /** Rows that dominate the robust variance. */
  INFLUENCE
}
