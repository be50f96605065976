package io.subglm.fit.sketch;

import static io.subglm.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.sampling.Sample;
import io.subglm.sampling.importance.Criterion;
import io.subglm.testing.Rows;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * A table with the responses 0, 1, 2 and 5, and only an intercept. The first row was drawn with p =
 * 1/2. The last is certain, and so is in no sum of the scan.
 */
class SketchTest {
  private static Sketch anchoredAtZero(String family) {
    Sums scan = Rows.sketch(family, 1, row(0, 1), row(1, 1), row(2, 1)).at(new double[1], Set.of());
    Sample drawn = Rows.sample(row(0, 1)).scaled(2);
    drawn.batches().get(0).summed[0] = true;
    return Sketch.of(Rows.glm(family), 1, drawn.plus(Rows.sample(row(5, 1))), 1)
        .anchored(new double[1], scan, Set.of());
  }

  /** U is 0 and H is 3. At a mean of 2 the drawn row's remainder is log 2 − 1. */
  @Test
  void scoreIsTheExpansionAndTheSamplesRemainder() {
    Sketch sketch = anchoredAtZero("poisson");
    Sums sums = sketch.at(new double[] {Math.log(2)}, Set.of());
    assertThat(sums.score[0])
        .isCloseTo(-3 * Math.log(2) + 2 * (Math.log(2) - 1) + (5 - 2), within(1e-12));
    assertThat(sums.get(Sums.Part.CURVATURE).get(0, 0)).isCloseTo(3 + 2 + 2, within(1e-12));
    assertThat(sketch.pieces.get(0).gap.get(Sums.Part.CURVATURE).get(0, 0)).isEqualTo(1);
  }

  /** The cut between the two threads lies within the second of three pieces. */
  @Test
  void largeSamplesKeepTheirOwnSums() {
    Sketch all = Sketch.of(Rows.glm("gaussian"), 1, new Sample(), 1);
    for (int y = 1; y <= 3; y++) {

      Sample sample = new Sample();
      for (int i = 0; i < 5000; i++) {
        sample.addAll(Rows.sample(row(y, 1)), Integer.MAX_VALUE);
      }
      all = all.combine(Sketch.of(Rows.glm("gaussian"), 1, sample, 1));
    }
    assertThat(all.eachAt(new double[1], Set.of()))
        .extracting(sums -> sums.deviance)
        .containsExactly(0.0, 5000.0, 20_000.0, 45_000.0);
  }

  @Test
  void leastSquaresIsThatOfAllRowsEverywhere() {
    Sketch sketch = anchoredAtZero("gaussian");
    double[] beta = {3};
    assertThat(sketch.at(beta, Set.of()).pearson).isCloseTo(9 + 4 + 1 + 4, within(1e-12));
    assertThat(sketch.devianceAt(beta)).isCloseTo(18, within(1e-12));
    assertThat(sketch.sampleAlone().devianceAt(beta)).isEqualTo(2 * 9 + 4);
  }

  /**
   * The drawn row stands for two, so its variance factor is 2. Its Pearson term goes from 1 to 2.
   */
  @Test
  void errorsDependOnTheAnchor() {
    Sketch sketch = anchoredAtZero("poisson");
    double[] beta = {Math.log(2)};
    assertThat(sketch.errorAt(beta).ofSums().pearsonVariance).isCloseTo(2, within(1e-12));
    assertThat(sketch.errorIfAnchored(beta, beta).ofSums().pearsonVariance).isZero();
  }

  /** Under the identity link a count's curvature changes by 1/μ for a unit of η. */
  @Test
  void aMoveIsOnTheScaleOfTheLogCurvature() {
    assertThat(
            Rows.sketch("poisson link=identity", 1, row(1, 1))
                .largestMove(new double[] {4}, new double[] {-2}, share -> 1))
        .isEqualTo(0.5);
  }

  /**
   * A zero has the probability (1 + α μ)^(−1/α), and in the saturated Poisson model 1. A 2 has 1/8
   * here, and 2/e² there.
   */
  @Test
  void theDevianceWithAnEstimatedThetaIsTheLossFromTheSaturatedPoisson() {
    assertThat(
            Sketch.of(Rows.glm("negative-binomial"), 1, Rows.sample(row(0, 1), row(2, 1)), 2)
                .devianceAt(new double[] {0, 1}))
        .isCloseTo(2 * Math.log(2) + 2 * (Math.log(16) - 2), within(1e-12));
  }

  @Test
  void devianceIsInfiniteOutsideTheDomain() {
    assertThat(Rows.sketch("poisson link=identity", 1, row(1, 1)).devianceAt(new double[] {-1}))
        .isInfinite();
  }

  /** Gaussian sketches are exact, so their sum is the least squares of all four rows. */
  @Test
  void sketchesAddAlsoWhereTheirAnchorsDiffer() {
    Sketch both = summed(-4, row(0, 1), row(1, 1)).combine(summed(9, row(2, 1), row(5, 1)));
    double[] beta = {3};
    for (Sums sums : List.of(both.at(beta, Set.of()), both.slopeAt(beta))) {
      assertThat(sums.deviance).isCloseTo(18, within(1e-12));
      assertThat(sums.score).containsExactly(new double[] {-4}, within(1e-12));
    }
    assertThat(both.devianceAt(beta)).isCloseTo(18, within(1e-12));
    assertThat(both.eachAt(beta, Set.of()))
        .extracting(sums -> sums.deviance)
        .containsExactly(13.0, 5.0);
  }

  private static Sketch summed(double anchor, double[]... rows) {
    Sums scan = Rows.sketch("gaussian", 1, rows).at(new double[] {anchor}, Set.of());
    return Sketch.of(Rows.glm("gaussian"), 1, Rows.sample(rows[0]).scaled(2).allSummed(), 1)
        .anchored(new double[] {anchor}, scan, Set.of());
  }

  /**
   * With (1 − p) / p² = 2, the row's remainders at a mean of 2 are 1 − m of the score and 2 − 2 m −
   * m² of the deviance.
   */
  @Test
  void errorsAreThoseOfTheRemainders() {
    double move = Math.log(2);
    double score = Math.sqrt(2) * (move - 1);
    double deviance = Math.sqrt(2) * (2 - 2 * move - move * move);
    Sketch sketch = anchoredAtZero("poisson");
    SketchError error = sketch.errorAt(new double[] {move});
    // One row makes up the whole length, so its square counts three times.
    assertThat(error.ofChangeFrom(sketch.errorAt(new double[1])))
        .isCloseTo(Math.sqrt(3) * deviance, within(1e-12));
    assertThat(error.ofDeviance(new double[] {5}))
        .isCloseTo(Math.sqrt(3) * (deviance - 10 * score), within(1e-12));
    assertThat(error.ofPearson()).isCloseTo(Math.sqrt(6), within(1e-12));
    assertThat(sketch.combine(sketch).errorAt(new double[] {move}).ofSums().meat.get(0, 0))
        .isCloseTo(2 * score * score, within(1e-12));
    assertThat(sketch.slopeAt(new double[] {move}).score)
        .containsExactly(sketch.at(new double[] {move}, Set.of()).score, within(1e-12));
    assertThat(anchoredAtZero("gaussian").errorAt(new double[] {7}).ofPearson()).isZero();
  }

  /** It has the given totals at the point, and measures its errors from the scan's anchor. */
  @Test
  void goesThroughTheTotalsOfAnotherPoint() {
    double[] point = {0.5};
    Sums totals = Rows.sketch("poisson", 1, row(0, 1), row(1, 1), row(2, 1)).at(point, Set.of());
    UndrawnRowBound bound = new UndrawnRowBound();
    bound.accept(4, 0.1);
    Sketch sketch =
        Sketch.of(Rows.glm("poisson"), 1, Rows.sample(row(0, 1)).scaled(2).allSummed(), 1)
            .through(
                point,
                totals,
                new UndrawnRows(new double[] {-1}, new Metric(totals, 1), new UndrawnRowBound())
                    .and(bound));
    assertThat(sketch.devianceAt(point)).isCloseTo(totals.deviance, within(1e-12));
    assertThat(sketch.at(point, Set.of()).score).containsExactly(totals.score, within(1e-12));
    assertThat(sketch.errorAt(point).ofSums().largestMove).isEqualTo(1.5);
    assertThat(sketch.errorAt(point).ofUndrawnRows(Criterion.UNIFORM).get(0).largestMove())
        .isCloseTo(2 * 1.5 * Math.sqrt(3 * Math.exp(0.5)), within(1e-12));
  }

  /**
   * A Poisson remainder is c (e^m − 1 − m − m²/2) twice, which three controls explain where m has
   * three values.
   */
  @Test
  void calibrationIsExactWhereTheControlsExplainAll() {
    double[][] all =
        IntStream.range(0, 30)
            .mapToObj(i -> row(i % 4, 1, i % 10 < 5 ? 0 : i % 10 < 8 ? 1 : 3))
            .toArray(double[][]::new);
    double[] anchor = {0.1, 0.2};
    double[] beta = {-0.4, 0.9};
    Sketch whole = Rows.sketch("poisson", 1, all);
    Sketch sketch =
        Sketch.of(
                whole.glm,
                1,
                Rows.sample(all[0], all[1], all[5], all[6], all[8], all[9]).scaled(5).allSummed(),
                2)
            .anchored(anchor, whole.at(anchor, Set.of()), Set.of());
    Calibration calibration = new Calibration(sketch.errorAt(anchor), sketch.errorAt(beta), true);
    assertThat(Math.abs(calibration.correction)).isGreaterThan(1);
    assertThat(sketch.devianceAt(beta) + calibration.correction)
        .isCloseTo(whole.devianceAt(beta), within(1e-9));
    assertThat(calibration.error).isCloseTo(0, within(1e-9));
    assertThat(new Calibration(sketch.errorAt(anchor), sketch.errorAt(beta), false).error)
        .isGreaterThan(0.1);
  }
}
