package io.subglm.fit.solve;

import static io.subglm.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.design.encode.Preconditioner;
import io.subglm.fit.inference.Estimates;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Symmetric;
import io.subglm.testing.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Poisson rows at a given β, with a typical mean of 1. A row's information is then its mean. */
class IdentificationTest {
  private static Sums sums(double[] beta, double[]... rows) {
    return Rows.sketch("poisson", 1, rows).at(beta, Set.of(Part.INFORMATION));
  }

  private static Identification identify(Sums sums, boolean penalised) {
    Problem problem = Estimates.problem("x ~ u + w", penalised ? "ridge=1" : "");
    return Identification.of(
        sums,
        new Problem(problem.options, problem.design, Preconditioner.plain(problem.design), 3, 1));
  }

  /** The level of the last row has no event, and this mean. */
  private static Sums eventless(double mean) {
    return sums(
        new double[] {0, 0, Math.log(mean)}, row(1, 1, 0, 0), row(1, 1, 1, 0), row(0, 1, 0, 1));
  }

  private static List<Integer> separated(Identification found) {
    return IntStream.range(0, 3).filter(found::isSeparated).boxed().collect(Collectors.toList());
  }

  @Test
  void laterOfTwoDependentColumnsIsAliasedAndItsEffectMovesToTheEarlier() {
    Identification found =
        identify(sums(new double[3], row(1, 1, 0, 3), row(1, 1, 1, 5), row(1, 1, 2, 7)), false);
    assertThat(IntStream.range(0, 3).filter(found::isAliased)).containsExactly(2);
    assertThat(IntStream.range(0, 3).filter(found::isEstimable)).containsExactly(0, 1);
    assertThat(found.hasSeparation()).isFalse();
    assertThat(found.isIndefinite()).isFalse();
    assertThat(found.toReported(new double[] {1, 1, 10}))
        .containsExactly(new double[] {31, 21, 0}, within(1e-12));
  }

  /** The columns are 1, 2 and 3 in every row. */
  @Test
  void severalAliasesAllMoveToTheEarliestColumn() {
    Identification found = identify(sums(new double[3], row(1, 1, 2, 3), row(2, 1, 2, 3)), false);
    assertThat(found.toReported(new double[] {1, 10, 100}))
        .containsExactly(new double[] {321, 0, 0}, within(1e-12));
  }

  @Test
  void aliasedColumnBesideASeparatedOneIsOnlyAliased() {
    Identification found =
        identify(sums(new double[] {0, -30, 0}, row(1, 1, 0, 0), row(0, 1, 1, 2)), false);
    assertThat(separated(found)).containsExactly(1);
    assertThat(found.isAliased(2)).isTrue();
    assertThat(found.flatColumns().stream()).containsExactly(1);
  }

  /** The separated rows would give the column a pivot of 4 − 16/5 as typical ones. */
  @Test
  void flatDirectionHasUnitLengthAmongTypicalRows() {
    double[][] rows = new double[6][];
    Arrays.fill(rows, row(0, 1, 0, 1));
    rows[0] = row(1, 1, 0, 0);
    rows[1] = row(1, 1, 1, 0);
    Sums sums = sums(new double[] {0, 0, -40}, rows);
    assertThat(identify(sums, false).flatDirections()).hasSize(1);
    assertThat(identify(sums, false).flatDirections().get(0))
        .containsExactly(new double[] {0, 0, 1 / Math.sqrt(4 - 16 / 5.0)}, within(1e-9));
    sums.overlapping.set(2);
    assertThat(identify(sums, false).flatDirections()).isEmpty();
  }

  /** With a typical row in its place the pivot would be 1/2, so the line lies at a mean of 5e-9. */
  @ParameterizedTest
  @CsvSource({"1e-3, false", "1e-8, false", "2e-9, true", "1e-30, true"})
  void directionIsSeparatedWhenItsInformationGivesOut(double mean, boolean separated) {
    Identification found = identify(eventless(mean), false);
    assertThat(found.hasSeparation()).isEqualTo(separated);
    assertThat(separated(found)).isEqualTo(separated ? List.of(2) : List.of());
    assertThat(found.isEstimable(2)).isEqualTo(!separated);
    assertThat(found.isAliased(2)).isFalse();
    assertThat(found.inverseInformation().get(2, 2))
        .isCloseTo(separated ? 0 : 1 + 1 / mean, withinPercentage(1e-4));
    assertThat(found.factorise(Symmetric.diagonal(new double[] {1, 1, 1})).rank())
        .isEqualTo(separated ? 2 : 3);
  }

  @Test
  void separatedReferenceLevelConcernsEveryCoefficient() {
    Sums sums = sums(new double[] {-30, 30, 30}, row(0, 1, 0, 0), row(1, 1, 1, 0), row(1, 1, 0, 1));
    assertThat(separated(identify(sums, false))).containsExactly(0, 1, 2);
  }

  @Test
  void penaltyOrKnownOverlapEndsTheSeparation() {
    assertThat(identify(eventless(1e-12), true).hasSeparation()).isFalse();
    Sums overlapping = eventless(1e-12);
    overlapping.overlapping.set(2);
    assertThat(identify(overlapping, false).hasSeparation()).isFalse();
    assertThat(identify(overlapping, false).isTooSteep()).isFalse();
  }

  @Test
  void overlapThatRoundingSwampsIsTooSteepAndNotSeparated() {
    Sums sums = sums(new double[] {-40, 40, 40}, row(0, 1, 0, 0), row(1, 1, 1, 0), row(1, 1, 0, 1));
    sums.overlapping.set(0, 3);
    assertThat(identify(sums, false).isTooSteep()).isTrue();
    assertThat(identify(sums, false).hasSeparation()).isFalse();
    assertThat(separated(identify(sums, false))).isEmpty();
  }

  @Test
  void negativeEstimateOfTheInformationIsIndefinite() {
    assertThat(identify(new Sums(3).add(-1, eventless(1)), false).isIndefinite()).isTrue();
  }
}
