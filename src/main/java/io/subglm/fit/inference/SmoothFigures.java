package io.subglm.fit.inference;

import io.subglm.design.encode.PenalisedTerm;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.solve.SmoothingChoice;
import io.subglm.linalg.Eigen;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** What a fit says of one smooth or of one factor's random effects. Immutable. */
public final class SmoothFigures implements Serializable {
  private static final long serialVersionUID = 1L;

  public final String term;

  /** Its effective degrees of freedom. */
  public final double edf;

  /** Its smoothing parameters. */
  public final double[] parameters;

  /** Of the hypothesis that a smooth is zero. NaN for random effects. */
  public final double pValue;

  public SmoothFigures(String term, double edf, double[] parameters, double pValue) {
    this.term = term;
    this.edf = edf;
    this.parameters = parameters;
    this.pValue = pValue;
  }

  /** For each term that was written as a smooth. */
  public static List<SmoothFigures> of(Estimate estimate) {
    SmoothingChoice choice = estimate.penalty.smoothing().orElse(null);
    List<SmoothFigures> figures = new ArrayList<>();
    for (PenalisedTerm term : choice == null ? List.<PenalisedTerm>of() : choice.terms) {
      double[] parameters =
          Vectors.scaled(estimate.scale(), Objects.requireNonNull(choice).parametersOf(term));
      if (term.random == null) {
        figures.add(
            new SmoothFigures(
                term.name, estimate.edfOf(term), parameters, test(estimate, choice, term)));
      } else if (term.random.smooth != null) {
        figures.add(
            new SmoothFigures(
                term.random.smooth.label(), estimate.edfOf(term), parameters, Double.NaN));
      }
    }
    return figures;
  }

  /**
   * Wood's Wald test (Biometrika 100, 2013). It takes the smooth's values at the rows, and inverts
   * their covariance only in its r leading directions, where r is the degrees of freedom of a fit
   * without the bias of smoothing. A fraction ν of a direction enters with the last whole one,
   * through the matrix (1, ρ; ρ, ν) with 2 ρ² = ν (1 − ν), which gives the statistic the mean and
   * variance of χ² with r. The sign of ρ is arbitrary, so both are tried and the p-values averaged.
   */
  private static double test(Estimate estimate, SmoothingChoice choice, PenalisedTerm term) {
    int[] columns = term.columns();
    Symmetric covariance = estimate.fullDataCovariance().part(columns);
    Symmetric information = estimate.totals.get(Sums.Part.INFORMATION).part(columns);
    if (!(covariance.traceOfProduct(information) > 0 && estimate.residualEdf() > 0)
        || Double.isInfinite(covariance.traceOfProduct(information))) {
      return Double.NaN;
    }
    Symmetric root = Eigen.of(information).mapped(value -> Math.sqrt(Math.max(0, value)));
    double[] values =
        root.times(
            Arrays.copyOfRange(estimate.coefficients(), term.first, term.first + term.size()));
    Eigen directions = Eigen.of(root.sandwich(covariance));
    long positive = Arrays.stream(directions.values).filter(value -> value > 0).count();
    double rank = Math.max(1, Math.min((double) positive, unbiasedDegrees(estimate, choice, term)));
    int whole = (int) rank;
    double part = rank - whole;
    double[] scores = new double[whole + 1];
    Arrays.setAll(
        scores,
        k ->
            k < rank
                ? Vectors.dot(directions.vectors[k], values) / Math.sqrt(directions.values[k])
                : 0);
    double statistic = Vectors.dot(scores, scores, whole) + part * scores[whole] * scores[whole];
    double cross = Math.sqrt(2 * part * (1 - part)) * scores[whole - 1] * scores[whole];
    return (tail(estimate, statistic + cross, rank) + tail(estimate, statistic - cross, rank)) / 2;
  }

  /** Of χ², or of F where the dispersion is estimated. */
  private static double tail(Estimate estimate, double statistic, double degrees) {
    double left = estimate.residualEdf();
    return estimate.problem.options.glm.estimatesDispersion()
        ? RegularizedBeta.value(left / (left + statistic), left / 2, degrees / 2)
        : RegularizedGamma.Q.value(degrees / 2, statistic / 2);
  }

  /** The term's part of tr(2 F − F²), with F = I − V S. */
  private static double unbiasedDegrees(
      Estimate estimate, SmoothingChoice choice, PenalisedTerm term) {
    Symmetric inverse = estimate.identification.inverseInformation();
    Symmetric penalty = choice.matrix(inverse.order());
    double degrees = estimate.edfOf(term);
    for (int a : term.columns()) {
      degrees += inverse.get(a, a) * penalty.get(a, a);
      for (int b = 0; b < inverse.order(); b++) {
        degrees -=
            (inverse.get(a, b) * penalty.get(a, a)) * (inverse.get(a, b) * penalty.get(b, b));
      }
    }
    return degrees;
  }
}
