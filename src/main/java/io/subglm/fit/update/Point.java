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

  /** In the {@link PlainColumns}. */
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
        new PlainColumns(problem).toPlainCoefficients(anchor.beta),
        anchor.nullBeta);
  }

  Design designLike(Problem problem) {
    return new Design(problem.design.frame(), levels);
  }

  /**
   * The point that gives the same η to the rows whose levels both designs have, if there is one.
   */
  Optional<Anchor> in(Problem problem) {
    return Recoding.transposed(problem.design, designLike(problem), problem.options.glm)
        .map(
            map -> {
              BlockReader.check(
                  map.columns() == beta.length && nullBeta.length == problem.nullOrder(),
                  "its coefficients are not the formula's");
              return new Anchor(
                  new PlainColumns(problem).toWorkingCoefficients(map.times(beta)), nullBeta);
            });
  }
}
