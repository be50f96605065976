package io.subglm.fit.problem;

import io.subglm.sampling.importance.Criterion;
import io.subglm.sampling.pilot.Strata;

/** The three estimators by name, with the options that each takes. docs/method.md has the rest. */
public enum Method {
  /** Full-data sums at the pilot's estimate, with the subsample estimating only the remainder. */
  ANCHORED(Criterion.LEVERAGE, Strata.CELLS_AND_EVENTS, true, false),
  /** The paper's estimator with a stratified pilot that counts in proportion to its size. */
  WEIGHTED(Criterion.MV, Strata.CELLS, false, true),
  /** The published algorithm. */
  PAPER(Criterion.MV, Strata.NONE, false, true);

  final Criterion defaultCriterion;
  final Strata pilotStrata;
  final boolean takesTolerance;
  final boolean takesAlgorithm;

  Method(
      Criterion defaultCriterion,
      Strata pilotStrata,
      boolean takesTolerance,
      boolean takesAlgorithm) {
    this.pilotStrata = pilotStrata;
    this.defaultCriterion = defaultCriterion;
    this.takesTolerance = takesTolerance;
    this.takesAlgorithm = takesAlgorithm;
  }
}
