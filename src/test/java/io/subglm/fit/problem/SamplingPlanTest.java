package io.subglm.fit.problem;

import static io.subglm.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.fit.inference.Estimates;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.Chunks;
import io.subglm.testing.Fits;
import io.subglm.testing.Rows;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sizes that docs/method.md states, worked out by hand. */
class SamplingPlanTest {
  private static final ModelShape SMALL = new ModelShape(5, 10);

  private static FitOptions options(String options) {
    return new FitOptions(Fits.settings(Fits.TABLE, "y ~ x", "family=poisson " + options));
  }

  private static SamplingPlan plan(String options, long rows) {
    return SamplingPlan.of(options(options), rows);
  }

  /** Two coefficients in two values, unless the terms are others. */
  private static Problem problem(String terms, String options, long rows) {
    Problem like = Estimates.problem("count ~ " + terms, "family=poisson");
    return new Problem(options(options), like.design, like.preconditioner, rows, 1);
  }

  /** A sample needs 1.25 (2.5 × 4 / 0.05)² = 50,000 rows for each unit of the first moment. */
  private static AnchorError error(double... moments) {
    return new AnchorError(Arrays.copyOf(moments, 3), 1);
  }

  @ParameterizedTest
  @CsvSource({
    "seed=1, 799999, 1",
    "seed=1, 800000, 24",
    "family=gaussian, 199999, 1",
    "family=gaussian, 200000, 24",
    "chunks=always, 10, 24",
    "chunks=never, 9000000, 1",
    "cap=exact, 9000000, 1",
    "method=weighted, 9000000, 1",
    "seed=1, 300000000, 48"
  })
  void readsChunksOfALargeTable(String options, long rows, int multiplicity) {
    assertThat(plan(options, rows).pilotChunks.multiplicity()).isEqualTo(multiplicity);
  }

  @ParameterizedTest
  @CsvSource({
    "pilot-size=77, 1000000, 5, 10, 77",
    "method=paper, 1000000, 5, 10, 2000",
    "method=paper, 1000000, 100, 10, 2500",
    "seed=1, 50000, 5, 10, 1000",
    "seed=1, 50000, 5, 100, 2500",
    "seed=1, 50001, 5, 10, 5000",
    "sample-size=900, 10000, 5, 10, 5000",
    "seed=1, 100000, 5, 10, 10000",
    "seed=1, 800000, 5, 10, 20000",
    "seed=1, 80000000, 5, 10, 30000",
    "seed=1, 80000000, 5, 100, 40000",
    "chunks=never, 80000000, 5, 100, 200000",
    "chunks=never, 20000000, 5, 1000, 200000",
    "chunks=never, 800000, 5, 300, 90000",
    "chunks=never, 1000000, 5, 27.0001, 36000",
    "seed=1, 80000000, 395, 395, 10000",
    "seed=1, 80000000, 1995, 1995, 9975"
  })
  void sizesThePilot(String options, long rows, int width, double coefficients, int expected) {
    assertThat(plan(options, rows).pilotSize(new ModelShape(width, coefficients)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "seed=1, 9000000, 0, 10000",
    "seed=1, 9000000, 1, 50000",
    "seed=1, 9000000, 1.001, 51000",
    "tolerance=0.1, 4000000, 2, 25000",
    "seed=1, 9100000, 0.5, 45000",
    "seed=1, 9000000, 0.125, 25000",
    "seed=1, 9000000, 100, 200000",
    "seed=1, 9000000, NaN, 200000",
    "seed=1, 100000, 1, 100000",
    "seed=1, 100001, 1, 50000",
    "seed=1, 50000, 0, 50000",
    "seed=1, 50001, 0, 10000",
    "anova=true, 9000000, 0, 60000",
    "anova=true se=robust, 9000000, 0, 10000",
    "lambda=cv, 9000000, 100, 40000",
    "sample-size=123, 1000, 100, 123",
    "sample-size=123, 100, 100, 100"
  })
  void sizesTheSample(String options, long rows, double moment, int expected) {
    assertThat(
            plan(options, rows).sampleSize(problem("x", options, rows), error(moment), Chunks.ALL))
        .isEqualTo(expected);
  }

  /** One chunk in 24 adds 2 × 23 ℓ to the variance v, and the sum is of their square. */
  @Test
  void aWarmUpOnChunksLeavesTheirError() {
    SamplingPlan plan = plan("seed=1", 9_000_000);
    assertThat(
            plan.sampleSizeAfterWarmUp(
                problem("x", "", 9_000_000), error(1, 0.01, 1e-4), plan.pilotChunks))
        .isEqualTo(107_000);
    assertThat(plan.sampleSizeAfterWarmUp(problem("g", "", 9_000_000), error(1), plan.pilotChunks))
        .isEqualTo(98_000);
    Problem small = problem("x", "", 30_000);
    assertThat(plan.sampleSizeAfterWarmUp(small, error(0), plan.pilotChunks)).isEqualTo(30_000);
    assertThat(plan.sampleSizeAfterWarmUp(small, error(0), Chunks.ALL)).isEqualTo(10_000);
    assertThat(new AnchorError(new double[] {8, 1, 1}, 4).rows(plan.pilotChunks))
        .isEqualTo(1.25 * (8 + 2 * 184 + 184 * 184) / 4);
  }

  /**
   * Two dense columns have the margin 2, so 200,000 rows do up to a first moment of 6.25, and with
   * a factor's 2.5 up to 4. One chunk in m then needs 50,000 × 4 (m − 1)² times the last moment,
   * and with a factor 1.4² times that.
   */
  @ParameterizedTest
  @CsvSource({
    "x, '', 6.2, 1, 0",
    "x, '', 6.3, 0.001, 24",
    "x, '', 6.3, 0.008, 12",
    "x, '', 6.3, 0.009, 8",
    "x, '', 6.3, 0.039, 6",
    "x, '', 6.3, 1, 4",
    "g, '', 4, 0.001, 0",
    "g, '', 4.1, 0.0005, 24",
    "x, sample-size=1000, 0.04, 0, 24",
    "x, sample-size=9000000, 1000, 0, 0",
    "g, sample-size=200000, 4.1, 0.000964, 24",
    "g, sample-size=200000, 4.1, 0.000965, 12"
  })
  void warmsUpOnTheFewestChunksThatDo(
      String terms, String options, double first, double last, int multiplicity) {
    Optional<Chunks> chunks =
        plan(options, 9_000_000)
            .warmUpChunks(problem(terms, options, 9_000_000), error(first, 0, last));
    assertThat(chunks.map(Chunks::multiplicity).orElse(0)).isEqualTo(multiplicity);
  }

  /** The forecast would be content with the pilot's own chunks. */
  @ParameterizedTest
  @CsvSource({
    "x, 9000000, 24",
    "s(x), 60000000, 8",
    "s(x), 12000000, 8",
    "s(x), 11999999, 6",
    "x + (1 | g), 9000000, 6",
    "s(x), 1000000, 4"
  })
  void smoothingWarmsUpOnAnEighthAndOnManyRows(String terms, long rows, int multiplicity) {
    assertThat(plan("seed=1", rows).warmUpChunks(problem(terms, "", rows), error(100)))
        .map(Chunks::multiplicity)
        .contains(multiplicity);
  }

  @ParameterizedTest
  @CsvSource({
    "seed=1, 20000",
    "sample-size=90000, 20000",
    "sample-size=900, 900",
    "sample-size=9, 50"
  })
  void aWarmUpDrawsFewRows(String options, int expected) {
    assertThat(plan(options, 9_000_000).warmUpSize(problem("x", options, 9_000_000)))
        .isEqualTo(expected);
  }

  @Test
  void thePapersSecondStageIsTwiceTheLeastSample() {
    assertThat(plan("method=paper", 60_000).secondStageSize(problem("x", "method=paper", 60_000)))
        .isEqualTo(20_000);
  }

  /** A row has seven values, and a block 16 million. */
  @ParameterizedTest
  @CsvSource({
    "seed=1, 2285714, 1",
    "seed=1, 2285715, 2",
    "blocks=5, 100, 5",
    "blocks=5, 9000000, 1",
    "method=paper algorithm=pooled, 5000000, 1"
  })
  void takesOneBlockUnlessItIsTooLarge(String options, int size, int expected) {
    assertThat(plan(options, 9_000_000).blocks(problem("x", options, 9_000_000), size))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "seed=1, 1000, 900000, true",
    "seed=1, 800000, 900000, false",
    "seed=1, 1000, 700000, false",
    "family=gaussian, 1000, 900000, false"
  })
  void smallGroupsOfALargeTableWarmUpOnAllRows(
      String options, long small, long large, boolean expected) {
    SamplingPlan plan =
        SamplingPlan.ofGroup(
            options(options), small, LongStream.of(small, large).summaryStatistics());
    assertThat(plan.warmsUpOnAllRows).isEqualTo(expected);
    if (expected) {
      assertThat(plan.pilotChunks.multiplicity()).isEqualTo(4);
      assertThat(plan.pilotSize(SMALL)).isEqualTo(2_500);
      assertThat(plan.pilotSize(new ModelShape(5, 200))).isEqualTo(5_000);
    }
  }

  /** The pilots share 600,000 rows, and a row takes 80 bytes. */
  @ParameterizedTest
  @CsvSource({
    "seed=1, 30, 20000, 50000, 1600000",
    "seed=1, 60, 10000, 50000, 1600000",
    "seed=1, 100, 6000, 12000, 960000",
    "seed=1, 6000, 250, 500, 40000",
    "anova=true, 30, 20000, 40000, 3200000",
    "pilot-size=90000 sample-size=70000, 100, 90000, 70000, 7200000",
    "pilot-size=9 sample-size=70000, 100, 9, 70000, 1600000"
  })
  void manyModelsShareTheMemory(String options, int models, int pilot, int sample, long bytes) {
    SamplingPlan plan = plan(options, 800_000).among(models, SMALL);
    assertThat(plan.pilotSize(SMALL)).isEqualTo(pilot);
    assertThat(plan.sampleSize(problem("x", options, 800_000), error(1), Chunks.ALL))
        .isEqualTo(sample);
    assertThat(plan.heldBytes(SMALL)).isEqualTo(bytes);
  }

  /**
   * Two rows x = 2 that each stand for three, at a mean of 4: c = 4, v = 4 × 0.5 and ℓ = 4 × 0.25.
   */
  @Test
  void anAnchorsErrorIsSummedOverThePilot() {
    AnchorError error =
        AnchorError.of(
            problem("1", "", 6),
            Rows.sample(row(0, 2), row(5, 2)).scaled(3),
            new double[] {Math.log(2)},
            Symmetric.diagonal(new double[] {0.5}),
            Symmetric.diagonal(new double[] {0.25}),
            1);
    assertThat(error.rows(Chunks.ALL)).isCloseTo(1.25 * 24 * 4, within(1e-9));
    assertThat(error.rows(Chunks.forPilot(1, 1))).isCloseTo(1.25 * 24 * 48 * 48, within(1e-7));

    // Under the identity link c = 1/4 and s = 1/4 at a mean of 4. Here ℓ = 3, so the whole variance
    // is 2 + 46 × 3.
    Problem like = problem("1", "", 6);
    AnchorError additive =
        AnchorError.of(
            new Problem(options("link=identity"), like.design, like.preconditioner, 6, 1),
            Rows.sample(row(0, 2), row(5, 2)).scaled(3),
            new double[] {2},
            Symmetric.diagonal(new double[] {0.5}),
            Symmetric.diagonal(new double[] {0.75}),
            1);
    assertThat(additive.rows(Chunks.forPilot(1, 1)))
        .isCloseTo(1.25 * 6 / 64 * 140 * 140, within(1e-7));
  }
}
