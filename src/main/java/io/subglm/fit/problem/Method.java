package io.subglm.fit.problem;

import io.subglm.sampling.importance.Criterion;

/** The three estimators by name, with the options that each takes. docs/method.md has the rest. */
public enum Method {
  /** Full-data sums at the pilot's estimate, with the subsample estimating only the remainder. */
  ANCHORED(Criterion.LEVERAGE, true, false),
  /** The paper's estimator with a stratified pilot that counts in proportion to its size. */
  WEIGHTED(Criterion.MV, false, true),
  /** The published algorithm. */
  PAPER(Criterion.MV, false, true);

  final Criterion defaultCriterion;
  final boolean takesTolerance;
  final boolean takesAlgorithm;

  Method(Criterion defaultCriterion, boolean takesTolerance, boolean takesAlgorithm) {
    this.defaultCriterion = defaultCriterion;
    this.takesTolerance = takesTolerance;
    this.takesAlgorithm = takesAlgorithm;
  }
}
