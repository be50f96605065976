package io.subglm.fit.round;

import io.subglm.design.encode.Coefficients;
import io.subglm.family.Glm;
import io.subglm.fit.inference.Estimate;
import io.subglm.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a prediction's error needs of random effects. Each level has a row: its own variance, its
 * covariance with each saved coefficient, with 1/√θ where a model with a zero part estimates that,
 * and then with each level of the factors before its own.
 */
public final class RandomCovariance {
  /**
   * They take about 10 MB of model.json. A model that would need more gives no errors of
   * predictions.
   */
  private static final long MOST_NUMBERS = 500_000;

  private RandomCovariance() {}

  /**
   * For the factors in order; nothing where the rows would be too many, or effects are also
   * absorbed.
   *
   * @param projection A⁻¹ B of a factor that is not among the columns, by column and level
   */
  static List<double[]> of(Estimate estimate, List<RandomEffects> factors, double[][] projection) {
    Coefficients layout = estimate.problem.coefficients;
    int[] reported = layout.inReportedOrder();
    double[] withRoot = withRoot(estimate);
    int fixed = reported.length + (withRoot.length > 0 ? 1 : 0);
    long numbers = 0;
    long earlier = 0;
    for (RandomEffects factor : factors) {
      numbers += factor.effects.length * (1 + fixed + earlier);
      earlier += factor.effects.length;
    }
    if (numbers > MOST_NUMBERS || !estimate.problem.design.frame().absorbed().isEmpty()) {
      return List.of();
    }
    List<double[]> rows = new ArrayList<>();
    List<Integer> elements = new ArrayList<>();
    List<double[]> withColumns = new ArrayList<>();
    for (RandomEffects factor : factors) {
      int before = elements.size();
      for (int level = 0; level < factor.effects.length; level++) {
        int element = factor.elements[level];
        double[] own = withColumns(estimate, element, projection);
        double[] row = new double[1 + fixed + before];
        row[0] = element < own.length ? own[element] : factor.errors[level] * factor.errors[level];
        for (int a = 0; a < fixed; a++) {
          row[1 + a] =
              a < reported.length
                  ? layout.reportedSign(reported[a]) * own[reported[a]]
                  : withRoot[element];
        }
        for (int other = 0; other < before; other++) {
          int theirs = elements.get(other);
          row[1 + fixed + other] =
              theirs < own.length ? own[theirs] : withColumns.get(other)[element];
        }
        rows.add(row);
        elements.add(element);
        withColumns.add(own);
      }
    }
    return rows;
  }

  /** Each coefficient's covariance with 1/√θ, where that is one of several predictors. */
  private static double[] withRoot(Estimate estimate) {
    Glm glm = estimate.problem.options.glm;
    return glm.isJoint() && glm.estimatesTheta()
        ? Vectors.scaled(Math.signum(estimate.ancillary()[0]), estimate.covariancesOfLast())
        : new double[0];
  }

  /** An effect's covariance with each element of β. An eliminated one's is −φ V B' A⁻¹. */
  private static double[] withColumns(Estimate estimate, int element, double[][] projection) {
    int columns = estimate.problem.coefficients.size();
    if (element < columns) {
      return IntStream.range(0, columns)
          .mapToDouble(j -> estimate.fullDataCovariance().get(element, j))
          .toArray();
    }
    double[] along =
        Arrays.stream(projection)
            .mapToDouble(column -> column[element - projection.length])
            .toArray();
    double[] inDesign = estimate.problem.preconditioner.toDesignRow(along);
    return Vectors.scaled(
        -1, estimate.fullDataCovariance().times(Arrays.copyOf(inDesign, columns)));
  }
}
