package io.subglm.fit.sketch;

import static io.subglm.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.family.Glm;
import io.subglm.fit.inference.BlockFitter;
import io.subglm.fit.inference.Estimates;
import io.subglm.fit.problem.Problem;
import io.subglm.sampling.Sample;
import io.subglm.sampling.importance.Criterion;
import io.subglm.settings.Settings;
import io.subglm.testing.Rows;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bound on the rows that were not drawn, and when the drawn ones may tighten it. */
class UndrawnRowsTest {
  private final UndrawnRowBound undrawn = new UndrawnRowBound();

  @Test
  void boundsKeepTheWorstOfEachOctaveAcrossTasks() {
    UndrawnRowBound other = new UndrawnRowBound();
    undrawn.accept(4, 0.1);
    undrawn.accept(1e-40, 1);
    other.accept(6.25, 0.01);
    other.accept(5, 0.2);
    other.accept(0.25, 0.5);
    undrawn.combine(other);
    assertThat(undrawn.largestMove(2)).isEqualTo(5);
    assertThat(undrawn.largestInformationChange(2)).isCloseTo(0.2 * Math.expm1(5), within(1e-12));
    assertThat(undrawn.largestShift(2)).isCloseTo(0.2 * (Math.expm1(5) - 5) / 2.5, within(1e-12));
    assertThat(undrawn.largestDevianceError(2))
        .isCloseTo(2 * 0.2 * (Math.expm1(5) - 5 - 12.5) / 6.25, within(1e-12));
    assertThat(undrawn.largestDevianceError(0.2))
        .isBetween(
            2 * 0.2 * (Math.expm1(0.5) - 0.625) / 6.25,
            2 * 0.21 * (Math.expm1(0.5) - 0.625) / 6.25);
    assertThat(new UndrawnRowBound().largestShift(2)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"4, 9", "9, 4"})
  void rowsThatLeaveTheSampleJoinTheOthers(double own, double further) {
    undrawn.accept(own, 1);
    UndrawnRowBound others = new UndrawnRowBound();
    others.accept(further, 1);
    assertThat(new UndrawnRows(new double[1], null, undrawn).and(others).bound.largestMove(1))
        .isEqualTo(3);
  }

  /** Rows of (1, ±1) have H = 2 I per pair, and lie at 45° to a step along the second column. */
  @ParameterizedTest
  @CsvSource({"49, 1, 1", "50, 1, 0.8838834764831844", "50, 1.2, 0.9602765994967198", "50, 3, 1"})
  void drawnRowsSpeakForTheOthersOnlyWhenTheyAreMany(int drawn, double pilotRow, double share) {
    Problem problem = Estimates.problem("x ~ u", "");
    Sample pair = Rows.sample(row(0, 1, 1), row(1, 1, -1));
    Metric metric =
        BlockFitter.ofPilot(problem, pair, 1).fit().alone(problem).combined(2).metric(pair);
    double[][] rows = new double[drawn][];
    Arrays.fill(rows, row(0, 1, -1));
    Displacement step =
        new UndrawnRows(new double[2], metric, undrawn)
            .at(
                new BatchDerivatives(Glm.of(Settings.empty()), 1),
                new double[] {0, 1},
                Criterion.LEVERAGE,
                Rows.sample(rows),
                Rows.sample(row(0, 1, pilotRow)).batches());
    assertThat(step.length()).isCloseTo(Math.sqrt(2), within(1e-12));
    assertThat(step.lengthSeenByRows()).isCloseTo(share * Math.sqrt(2), within(1e-12));
  }
}
