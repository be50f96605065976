package io.subglm.fit.solve;

import static io.subglm.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.testing.Rows;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Each table's answer can be read off its rows. */
class SeparatingDirectionTest {
  private static String overlapping(String family, double[]... rows) {
    return SeparatingDirection.overlappingColumns(
            Rows.sample(rows), Rows.glm(family), rows[0].length - 1)
        .toString();
  }

  @Test
  void classesThatDoNotMeetAreSeparatedInEveryColumn() {
    assertThat(
            overlapping("binomial", row(0, 1, -9), row(0, 1, 2), row(1, 1, 2.001), row(1, 1, 50)))
        .isEqualTo("{}");
  }

  @Test
  void classesThatTouchLeaveTheSlopeSeparated() {
    assertThat(overlapping("binomial", row(0, 1, -9), row(0, 1, 2), row(1, 1, 2), row(1, 1, 50)))
        .isEqualTo("{0}");
  }

  @Test
  void oneCrossedPairEndsTheSeparation() {
    assertThat(
            overlapping("binomial", row(0, 1, -9), row(0, 1, 2.001), row(1, 1, 2), row(1, 1, 50)))
        .isEqualTo("{0, 1}");
  }

  @Test
  void zerosOnOneSideOfTheCountsAreSeparatedButNotOnBoth() {
    assertThat(overlapping("poisson", row(3, 1, 0), row(0, 1, 1), row(0, 1, 2))).isEqualTo("{0}");
    assertThat(overlapping("poisson", row(3, 1, 0), row(0, 1, 1), row(0, 1, -2)))
        .isEqualTo("{0, 1}");
  }

  /** Only x1 + x2 separates: each alone has both outcomes on both sides. */
  @Test
  void separationByACombinationIsFoundInRandomRows() {
    Random random = new Random(1);
    double[][] rows = new double[400][];
    for (int i = 0; i < rows.length; i++) {
      double first = random.nextInt(7) - 3;
      double second = random.nextInt(7) - 3;
      double sum = first + second;
      rows[i] =
          row(
              sum == 0 ? random.nextInt(2) : sum > 0 ? 1 : 0,
              1,
              first,
              random.nextGaussian(),
              second);
    }
    assertThat(overlapping("binomial", rows)).isEqualTo("{0, 1, 2}");
    rows[0] = row(0, 1, 3, 0, 3);
    assertThat(overlapping("binomial", rows)).isEqualTo("{0, 1, 2, 3}");
  }
}
