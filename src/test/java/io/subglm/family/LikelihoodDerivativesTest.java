package io.subglm.family;

import static io.subglm.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.Sums;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.testing.Rows;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each derivative of a likelihood of two predictors against finite differences of its deviance. */
class LikelihoodDerivativesTest {
  private static final double STEP = 1e-5;

  @ParameterizedTest
  @CsvSource({
    "log, 0.3, 0.7",
    "log, 1.5, 0.002",
    "log, 0.3, -0.05",
    "sqrt, 1.2, 2",
    "identity, 3, 0.4"
  })
  void theNegativeBinomialsAreThoseOfItsDeviance(String link, double eta, double alpha) {
    Sample sample = Rows.sample(row(0, 1), row(1, 1.5), row(7, 0.5), row(2.5, 1));
    sample.batches().get(0).rows.weight[2] = 3;
    Sketch sketch = Sketch.of(Rows.glm("negative-binomial link=" + link), 2, sample.scaled(2), 2);
    double[] beta = {eta, alpha};
    Sums sums = sketch.at(beta, Set.of());
    for (int k = 0; k < 2; k++) {
      double[] step = new double[2];
      step[k] = STEP;
      Sums above = sketch.at(Vectors.plus(beta, 1, step), Set.of());
      Sums below = sketch.at(Vectors.minus(beta, step), Set.of());
      assertThat(sums.score[k])
          .isCloseTo((below.deviance - above.deviance) / (4 * STEP), withinPercentage(1e-3));
      assertThat(sums.movedBy(step, sketch.glm).excess).isCloseTo(above.excess, within(1e-6));
      for (int m = 0; m < 2; m++) {
        assertThat(sums.get(Sums.Part.CURVATURE).get(k, m))
            .isCloseTo((below.score[m] - above.score[m]) / (2 * STEP), withinPercentage(1e-3));
      }
    }
  }
}
