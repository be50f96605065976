package io.subglm.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected values are R's pt and qt. */
class StudentTest {
  @ParameterizedTest
  @CsvSource({
    "2, 5, 0.101939478829858",
    "40, 3, 3.43806807891585e-05",
    "30, 1000, 1.53746874440451e-141",
    "8, 1e+06, 1.24550634332025e-15",
    "2, 1e+11, 0.045500263899058",
    "0.5, 1e+13, 0.617075077451985",
    "30, 1e+11, 9.81344777064431e-198",
    "30, Infinity, 9.81342785429637e-198",
  })
  void tailsAreRs(double statistic, double degrees, double tails) {
    assertThat(Student.tails(statistic, degrees)).isCloseTo(tails, withinPercentage(1e-8));
  }

  @ParameterizedTest
  @CsvSource({
    "0.05, 1, 12.7062047361747",
    "0.05, 7, 2.36462425159278",
    "1e-08, 3, 604.16489581861",
    "0.01, 1e+11, 2.57582930359807",
    "0.05, Infinity, 1.95996398454005",
  })
  void criticalValuesAreRs(double alpha, double degrees, double value) {
    assertThat(Student.criticalValue(alpha, degrees)).isCloseTo(value, withinPercentage(1e-8));
  }

  /** Why the tails come from Commons Numbers. If this fails, Commons Math may take their place. */
  @Test
  void commonsMathLosesThePrintedDigitsOnAHugeTable() {
    double tails = 2 * new TDistribution(null, 1e13).cumulativeProbability(-0.5);
    assertThat(tails).isNotCloseTo(0.617075077451985, withinPercentage(0.01));
  }
}
