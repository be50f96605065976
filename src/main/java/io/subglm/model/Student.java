package io.subglm.model;

import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/**
 * Student's t distribution, which is the normal one for infinite degrees of freedom. Commons Math's
 * own rounds t² away beside very many degrees of freedom, as StudentTest shows.
 */
final class Student {
  private Student() {}

  /** P(|T| > |t|). */
  static double tails(double t, double degreesOfFreedom) {
    double square = t * t;
    if (Double.isInfinite(degreesOfFreedom) || !Double.isFinite(square)) {
      return Erfc.value(Math.sqrt(square / 2));
    }
    double sum = degreesOfFreedom + square;
    return square < degreesOfFreedom
        ? RegularizedBeta.complement(square / sum, 0.5, degreesOfFreedom / 2)
        : RegularizedBeta.value(degreesOfFreedom / sum, degreesOfFreedom / 2, 0.5);
  }

  /** The t whose tails hold {@code alpha}, searched from the normal value, which is less. */
  static double criticalValue(double alpha, double degreesOfFreedom) {
    double low = Math.sqrt(2) * InverseErfc.value(alpha);
    if (Double.isInfinite(degreesOfFreedom)) {
      return low;
    } else if (degreesOfFreedom < 1) {
      return Double.NaN;
    }
    double high = low + 1;
    while (tails(high, degreesOfFreedom) > alpha) {
      high *= 2;
    }
    return new BrentSolver(1e-14, 1e-14, 0)
        .solve(1000, t -> tails(t, degreesOfFreedom) - alpha, 0, high);
  }
}
