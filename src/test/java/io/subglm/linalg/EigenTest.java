package io.subglm.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;

class EigenTest {
  /** The matrix min(j, k) of order n has the eigenvalues 1 / (4 sin²((2m − 1) π / (4n + 2))). */
  @Test
  void findsTheSpectrumOfBrownianMotion() {
    int order = 200;
    Symmetric matrix = Symmetric.of(order, (j, k) -> 1 + k);
    for (Eigen eigen :
        List.of(Eigen.of(matrix), Eigen.leading(matrix.order(), matrix::times, 10))) {
      for (int m = 0; m < eigen.values.length; m++) {
        double expected = 0.25 / Math.pow(Math.sin((2 * m + 1) * Math.PI / (4 * order + 2)), 2);
        assertThat(eigen.values[m]).isCloseTo(expected, withinPercentage(1e-8));
        assertThat(matrix.times(eigen.vectors[m]))
            .containsExactly(Vectors.scaled(expected, eigen.vectors[m]), within(1e-8));
        assertThat(Vectors.dot(eigen.vectors[m], eigen.vectors[m])).isCloseTo(1, within(1e-12));
      }
    }
  }

  /**
   * The eigenvalues of D A D are its pivots, where D falls this steeply: 1, 3/4 and 2/3 times D².
   */
  @Test
  void keepsTheDigitsOfAGradedMatrix() {
    Eigen eigen = Eigen.of(Symmetric.of(3, (j, k) -> (j == k ? 1 : 0.5) * Math.pow(1e-10, j + k)));
    assertThat(eigen.values[1]).isCloseTo(0.75e-20, withinPercentage(1e-10));
    assertThat(eigen.values[2]).isCloseTo(2e-40 / 3, withinPercentage(1e-10));
  }

  @Test
  void ordersNegativeEigenvaluesByTheirSize() {
    assertThat(Eigen.of(Symmetric.of(2, (j, k) -> j == k ? -1 : 2)).values)
        .containsExactly(new double[] {-3, 1}, within(1e-15));
  }
}
