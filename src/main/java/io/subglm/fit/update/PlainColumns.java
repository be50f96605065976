package io.subglm.fit.update;

import io.subglm.design.encode.Preconditioner;
import io.subglm.fit.problem.Problem;

/**
 * Goes between a problem's working columns and plain ones, which no sample has centred or
 * decorrelated. Plain coefficients are the design's, but that thresholds are counted from the
 * first.
 */
final class PlainColumns {
  private final Preconditioner working;
  private final Preconditioner plain;

  PlainColumns(Problem problem) {
    working = problem.preconditioner;
    plain = Preconditioner.plain(problem.design).under(problem.options.glm, problem.design.size());
  }

  double[] toPlainCoefficients(double[] beta) {
    return plain.fromDesignCoefficients(working.toDesignCoefficients(beta));
  }

  double[] toWorkingCoefficients(double[] beta) {
    return working.fromDesignCoefficients(plain.toDesignCoefficients(beta));
  }

  double[] toPlainRow(double[] row) {
    return plain.fromDesignRow(working.toDesignRow(row));
  }

  double[] toWorkingRow(double[] row) {
    return working.fromDesignRow(plain.toDesignRow(row));
  }
}
