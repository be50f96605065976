package io.subglm.formula.smooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CubicSplinesTest {
  /** With a large spread, most points lie in a speck of the range. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1, 8})
  void theSweepsGiveTheKernelsProductToRounding(double spread) {
    Random random = new Random(1);
    double[] t =
        DoubleStream.generate(() -> 5 + Math.exp(spread * random.nextGaussian()))
            .limit(200)
            .sorted()
            .toArray();
    double[] v = random.doubles(t.length, -1, 1).toArray();
    double[] found = CubicSplines.cubedDistances(t, v);
    for (int i = 0; i < t.length; i++) {
      BigDecimal exact = BigDecimal.ZERO;
      double sizes = 0;
      for (int j = 0; j < t.length; j++) {
        BigDecimal term =
            new BigDecimal(t[i])
                .subtract(new BigDecimal(t[j]))
                .abs()
                .pow(3)
                .multiply(new BigDecimal(v[j]));
        exact = exact.add(term);
        sizes += term.abs().doubleValue();
      }
      assertThat(found[i]).isCloseTo(exact.doubleValue(), within(1e-14 * sizes));
    }
  }
}
