package io.subglm.fit.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.linalg.Vectors;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LassoProblemTest {
  @Test
  void meetsTheConditionsOfAMinimumEvenWithAliasedAndCorrelatedColumns() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int order = 2 + random.nextInt(12);
      int rows = 1 + random.nextInt(20);
      double[] y = random.doubles(rows).toArray();
      double[][] columns = new double[order][];
      for (int j = 0; j < order; j++) {
        double[] fresh = random.doubles(rows, -1, 1).toArray();
        double[] shares = {0, 1e-3, 1};
        columns[j] =
            j == 0
                ? fresh
                : Vectors.plus(columns[random.nextInt(j)], shares[random.nextInt(3)], fresh);
      }
      double[][] matrix = new double[order][order];
      double[] score = new double[order];
      for (int j = 0; j < order; j++) {
        score[j] = Vectors.dot(columns[j], y);
        for (int k = 0; k < order; k++) {
          matrix[j][k] = Vectors.dot(columns[j], columns[k]);
        }
      }
      double threshold = Math.pow(10, -3 * random.nextDouble());
      double[] solution =
          LassoProblem.solve(matrix, score, threshold, new double[order]).orElseThrow();
      for (int j = 0; j < order; j++) {
        double gradient = score[j] - Vectors.dot(matrix[j], solution);
        if (solution[j] == 0) {
          assertThat(Math.abs(gradient)).isLessThan(threshold * 1.0001);
        } else {
          assertThat(gradient)
              .isCloseTo(Math.copySign(threshold, solution[j]), withinPercentage(0.01));
        }
      }
    }
  }

  @Test
  void findsNoMinimumWhereTheMatrixIsNotPositive() {
    assertThat(
            LassoProblem.solve(
                new double[][] {{1, 2}, {2, 1}}, new double[] {1, -1}, 0.1, new double[2]))
        .isEmpty();
  }
}
