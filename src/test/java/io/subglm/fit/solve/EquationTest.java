package io.subglm.fit.solve;

import static io.subglm.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.fit.accumulate.Sums;
import io.subglm.sampling.Sample;
import io.subglm.testing.Rows;
import java.util.Set;
import org.junit.jupiter.api.Test;

/**
 * A table with the responses 0, 1, 2 and 5, and only an intercept. The first row was drawn with p =
 * 1/2. The last is certain, and so is in no sum of the scan.
 */
class EquationTest {
  private static Equation anchoredAtZero(String family) {
    Sums scan =
        Rows.equation(family, 1, row(0, 1), row(1, 1), row(2, 1)).at(new double[1], Set.of());
    Sample drawn = Rows.sample(row(0, 1)).scaled(2);
    drawn.batches().get(0).summed[0] = true;
    return Equation.anchored(
        drawn.plus(Rows.sample(row(5, 1))),
        new BatchDerivatives(Rows.glm(family), 1),
        new double[1],
        scan,
        1,
        Set.of());
  }

  /** U is 0 and H is 3. At a mean of 2 the drawn row's remainder is log 2 − 1. */
  @Test
  void scoreIsTheExpansionAndTheSamplesRemainder() {
    Equation equation = anchoredAtZero("poisson");
    Sums sums = equation.at(new double[] {Math.log(2)}, Set.of());
    assertThat(sums.score[0])
        .isCloseTo(-3 * Math.log(2) + 2 * (Math.log(2) - 1) + (5 - 2), within(1e-12));
    assertThat(sums.get(Sums.Part.CURVATURE).get(0, 0)).isCloseTo(3 + 2 + 2, within(1e-12));
    assertThat(equation.curvatureGap().get(0, 0)).isEqualTo(1);
  }

  @Test
  void leastSquaresIsThatOfAllRowsEverywhere() {
    Equation equation = anchoredAtZero("gaussian");
    double[] beta = {3};
    assertThat(equation.at(beta, Set.of()).pearson).isCloseTo(9 + 4 + 1 + 4, within(1e-12));
    assertThat(equation.devianceAt(beta)).isCloseTo(18, within(1e-12));
    assertThat(equation.sampleDeviance(beta)).isEqualTo(2 * 9 + 4);
  }

  @Test
  void devianceIsInfiniteOutsideTheDomain() {
    assertThat(Rows.equation("poisson link=identity", 1, row(1, 1)).devianceAt(new double[] {-1}))
        .isInfinite();
  }
}
