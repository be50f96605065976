package io.subglm.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected values are exact arithmetic. */
class CholeskyTest {
  /** The lower triangle, row by row. */
  private static Symmetric matrix(int order, double... lower) {
    Symmetric matrix = new Symmetric(order);
    for (int row = 0, next = 0; row < order; next += ++row) {
      System.arraycopy(lower, next, matrix.lowerRow(row), 0, row + 1);
    }
    return matrix;
  }

  /** L has the rows (2), (1, 3) and (−1, 2, 1). */
  @Test
  void solvesAndInverts() {
    Cholesky factor = Cholesky.of(matrix(3, 4, 2, 10, -2, 5, 6));
    assertThat(new double[] {factor.pivot(0), factor.pivot(1), factor.pivot(2)})
        .containsExactly(4, 9, 1);
    assertThat(factor.solve(new double[] {2, 37, 26}))
        .containsExactly(new double[] {1, 2, 3}, within(1e-14));
    assertThat(factor.inverse().scaled(36).toArray()[0])
        .containsExactly(new double[] {35, -22, 30}, within(1e-13));
    assertThat(factor.inverse().scaled(36).toArray()[2])
        .containsExactly(new double[] {30, -24, 36}, within(1e-13));
    assertThat(factor.isIndefinite()).isFalse();
  }

  /** Column 1 is twice column 0, and column 3 the sum of 0 and 2. */
  @Test
  void skipsTheLaterOfDependentColumns() {
    Cholesky factor = Cholesky.of(matrix(4, 1, 2, 4, 0, 0, 9, 1, 2, 9, 10));
    assertThat(IntStream.range(0, 4).filter(factor::isSkipped)).containsExactly(1, 3);
    assertThat(factor.rank()).isEqualTo(2);
    assertThat(factor.nullVector(1)).containsExactly(new double[] {-2, 1, 0, 0}, within(1e-15));
    assertThat(factor.nullVector(3)).containsExactly(new double[] {-1, 0, -1, 1}, within(1e-15));
    assertThat(factor.solve(new double[] {1, 2, 9, 10}))
        .containsExactly(new double[] {1, 0, 1, 0}, within(1e-15));
    assertThat(factor.inverse().toArray()[3]).containsOnly(0);
  }

  /** The second column's pivot is {@code share} of its diagonal, in any units. */
  @ParameterizedTest
  @CsvSource({
    "2e-10, false, false",
    "5e-11, true, false",
    "0, true, false",
    "-5e-8, true, false",
    "-2e-7, true, true",
    "NaN, true, true"
  })
  void judgesAPivotByItsShareOfTheDiagonal(double share, boolean skipped, boolean indefinite) {
    for (double unit : new double[] {1e-100, 1, 1e100}) {
      Cholesky factor = Cholesky.of(matrix(2, 1, unit, unit * unit * (1 + share)));
      assertThat(factor.isSkipped(1)).isEqualTo(skipped);
      assertThat(factor.isIndefinite()).isEqualTo(indefinite);
    }
  }

  @Test
  void leavesOutWhatItIsToldTo() {
    Symmetric matrix = matrix(2, -1, 1, 4);
    assertThat(Cholesky.of(matrix).isIndefinite()).isTrue();
    assertThat(Cholesky.without(matrix, j -> j == 0).isIndefinite()).isFalse();
    assertThat(Cholesky.without(matrix, j -> j == 0).solve(new double[] {7, 8}))
        .containsExactly(0, 2);
    assertThat(Cholesky.withFloor(matrix, j -> 4).rank()).isZero();
    assertThat(Cholesky.withFloor(matrix, j -> 3.9).rank()).isOne();
  }
}
