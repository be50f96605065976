package io.subglm.fit.update;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.Recoding;
import io.subglm.fit.inference.Anchor;
import io.subglm.fit.problem.Problem;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Coefficients with the levels that they are for, so that they keep their meaning. Immutable. */
final class Point implements Serializable {
  private static final long serialVersionUID = 1L;

  final Map<String, List<String>> levels;

  /** In the design's own columns. */
  final double[] beta;

  final double[] nullBeta;

  Point(Map<String, List<String>> levels, double[] beta, double[] nullBeta) {
    this.levels = levels;
    this.beta = beta;
    this.nullBeta = nullBeta;
  }

  Point(Problem problem, Anchor anchor) {
    this(
        new LinkedHashMap<>(problem.design.levels()),
        problem.preconditioner.toDesignCoefficients(anchor.beta),
        anchor.nullBeta);
  }

  Design designLike(Problem problem) {
    return new Design(problem.design.frame(), levels);
  }

  /**
   * The point that gives the same η to the rows whose levels both designs have, if there is one.
   */
  Optional<Anchor> in(Problem problem) {
    Design own = designLike(problem);
    int further = problem.order() - problem.design.size();
    return Recoding.transposed(problem.design, own, further)
        .filter(map -> beta.length == own.size() + further)
        .map(
            map ->
                new Anchor(
                    problem.preconditioner.fromDesignCoefficients(map.times(beta)), nullBeta));
  }
}
