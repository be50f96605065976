package io.subglm.fit.inference;

import static io.subglm.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.family.Glm;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Displacement;
import io.subglm.fit.sketch.Metric;
import io.subglm.fit.sketch.SamplingError;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.UndrawnRowBound;
import io.subglm.fit.sketch.UndrawnRows;
import io.subglm.fit.solve.Identification;
import io.subglm.fit.solve.Penalty;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.Sample;
import io.subglm.sampling.importance.Criterion;
import io.subglm.settings.Settings;
import io.subglm.testing.Rows;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each condition from both sides. The standard error is 0.1 at dispersion 1, so a step of 0.1 has
 * length 1.
 */
class StoppingRuleTest {
  private static final String MOVED = "moved too far";
  private static final String ERRORS = "standard errors were not";

  private final Estimates made = new Estimates();
  private final UndrawnRowBound undrawn = new UndrawnRowBound();

  /** The objection, or "" where there is none. */
  private String objection(String options, double length) {
    Estimate estimate = made.of(options);
    Metric metric = new Estimates().of(options).metric(new Sample());
    Displacement step =
        new UndrawnRows(new double[1], metric, undrawn)
            .at(
                new BatchDerivatives(Glm.of(Settings.empty()), 1),
                new double[] {length / 10},
                Criterion.UNIFORM,
                new Sample(),
                List.of());
    return new StoppingRule(estimate).objection(List.of(step)).orElse("");
  }

  private void assertObjection(String options, double length, String part, boolean objects) {
    assertThat(objection(options, length)).matches(objects ? ".*" + part + ".*" : "");
  }

  @ParameterizedTest
  @CsvSource({
    "SOLVED, 100, ''",
    "DAMPED, 100, too far from the optimum",
    "SOLVED, -1, too far from the optimum",
    "UNSOLVED, 100, could not be solved"
  })
  void equationMustBeSolved(BlockFit.Status status, double information, String part) {
    made.status = status;
    made.information = information;
    assertObjection("family=poisson", 0, part, !part.isEmpty());
  }

  @ParameterizedTest
  @CsvSource({
    "0.00124, 0.05, false",
    "0.00126, 0.05, true",
    "0.00126, 0.06, false",
    "NaN, 0.05, true"
  })
  void fourSubsamplingErrorsMustLieWithinTheTolerance(
      double error, double tolerance, boolean objects) {
    made.subsamplingError = error;
    assertObjection("family=poisson tolerance=" + tolerance, 0, "--tolerance", objects);
  }

  /** α = 1/θ has the information 400, and so the standard error 0.05. */
  @ParameterizedTest
  @CsvSource({"0.00062, false", "0.00063, true"})
  void soMustThoseOfAnAncillaryParameter(double error, boolean objects) {
    double[] beta = {0, 1};
    Sums sums =
        new Sums(2).plusQuadratic(Symmetric.diagonal(new double[] {100, 400}), new double[2]);
    sums.pearson = 100;
    SamplingError sampling =
        new SamplingError(
            Symmetric.diagonal(new double[] {0, Math.pow(400 * error, 2)}), 0, 0, new double[2]);
    Estimate estimate =
        new BlockFit(BlockFit.Status.SOLVED, 1, beta, sums, sampling, new NullFit(beta, 0))
            .alone(Estimates.problem("count ~ 1", "family=negative-binomial"))
            .cautious(101);
    assertThat(new StoppingRule(estimate).ofCoefficients().isPresent()).isEqualTo(objects);
  }

  @Test
  void anotherLinkIsAdvisedOnlyWhereThisOneHasAnEdge() {
    assertThat(StoppingRule.remedyForNoMean(Rows.glm("poisson link=identity"))).contains("--link");
    assertThat(StoppingRule.remedyForNoMean(Rows.glm("poisson"))).contains("extreme values");
  }

  /** The rows that tell the two columns apart overlap, but have no information left. */
  @Test
  void aFitThatIsLostInRoundingIsNoResult() {
    Problem problem = Estimates.problem("I(x > 0) ~ u", "family=binomial");
    double[] beta = {-40, 40};
    Sums sums =
        problem.sketchOf(Rows.sample(row(1, 1, 1), row(0, 1, 1), row(0, 1, 0))).at(beta, Set.of());
    sums.overlapping.set(1);

    assertThat(
            new StoppingRule(
                    Estimate.ofAllRows(
                        problem, beta, sums, Penalty.NONE, Identification.of(sums, problem), 3, 0))
                .ofCoefficients())
        .hasValueSatisfying(reason -> assertThat(reason).contains("lost in rounding"));
  }

  /** Here the robust error is zero. It counts as a millionth of the one that the scatter gives. */
  @ParameterizedTest
  @CsvSource({
    "100, 1.24e-9, false",
    "100, 1.26e-9, true",
    "25, 0.62e-9, false",
    "25, 0.63e-9, true"
  })
  void aSandwichOfZeroStillLeavesATolerance(double pearson, double error, boolean objects) {
    made.pearson = pearson;
    made.subsamplingError = error;
    assertObjection("family=poisson se=robust", 0, "--tolerance", objects);
  }

  /** The log link has no edge: a fit under it fails only by overflow. */
  @ParameterizedTest
  @CsvSource({
    "poisson, overflow",
    "poisson link=identity, edge of the valid means",
    "binomial link=log, edge of the valid means"
  })
  void anUnsolvedEquationIsGivenItsLikelyCause(String family, String cause) {
    made.status = BlockFit.Status.UNSOLVED;
    assertObjection("family=" + family, 0, cause, true);
  }

  @ParameterizedTest
  @CsvSource({"1, false", "1.01, true", "NaN, true"})
  void noDrawnRowMayMoveFar(double move, boolean objects) {
    made.largestMove = move;
    assertObjection("family=poisson", 0, MOVED, objects);
  }

  /** The row has next to no leverage, and moves by the step's length. */
  @ParameterizedTest
  @CsvSource({
    "poisson, 5, false",
    "binomial, 5, false",
    "binomial link=log, 0.99, false",
    "binomial link=log, 1.01, true",
    "poisson link=identity, 0.99, false",
    "poisson link=identity, 1.01, true"
  })
  void noUndrawnRowMayLeaveABoundedDomain(String family, double length, boolean objects) {
    undrawn.accept(1, 1e-9);
    assertObjection("family=" + family, length, MOVED, objects);
  }

  /** The row moves by log 2, so the information changes by its leverage. */
  @ParameterizedTest
  @CsvSource({"0.0199, false", "0.0201, true"})
  void noUndrawnRowMayChangeTheStandardErrors(double leverage, boolean objects) {
    undrawn.accept(1, leverage);
    assertObjection("family=poisson", Math.log(2), MOVED, objects);
  }

  /** It moves by 1 at D = 0.01, so it shifts the estimate by 71.83 times its leverage. */
  @ParameterizedTest
  @CsvSource({
    "poisson, 100, 0.00069, false",
    "poisson, 100, 0.0007, true",
    "quasipoisson, 400, 0.00139, false",
    "quasipoisson, 400, 0.0014, true"
  })
  void noUndrawnRowMayShiftTheEstimate(
      String family, double pearson, double leverage, boolean objects) {
    made.pearson = pearson;
    undrawn.accept(1e-4, leverage);
    assertObjection("family=" + family, 100, MOVED, objects);
  }

  @ParameterizedTest
  @CsvSource({
    "poisson, 9, 0, false",
    "quasipoisson, 0.49, 0, false",
    "quasipoisson, 0.51, 0, true",
    "poisson, 0, 0.0049, false",
    "poisson, 0, 0.0051, true",
    "quasipoisson, 0.24, 0.0025, false",
    "quasipoisson, 0.26, 0.0025, true",
    "poisson se=robust, 0.49, 0.0049, false",
    "poisson se=robust, 0.51, 0, true"
  })
  void standardErrorsMustBeRightToOnePercent(
      String family, double pearsonError, double varianceError, boolean objects) {
    made.pearsonError = pearsonError;
    made.relativeVarianceError = varianceError;
    assertObjection("family=" + family, 0, ERRORS, objects);
  }

  /** Without a residual degree of freedom there is no dispersion, and the fit is the data. */
  @ParameterizedTest
  @CsvSource({"1, false", "2, true"})
  void saturatedFitNeedsNoAccuracy(int rows, boolean objects) {
    made.rows = rows;
    made.subsamplingError = 1;
    assertObjection("family=poisson", 0, "--tolerance", objects);
  }

  /** The line lies where 1/80 of the residuals is the rounding of a signal of 1, which is 10⁻¹³. */
  @ParameterizedTest
  @CsvSource({"1e-26, false", "6.3e-23, false", "6.5e-23, true", "1e-18, true"})
  void perfectFitHasNoStandardErrorsToMeasureIn(double pearson, boolean objects) {
    made.pearson = pearson;
    made.predictorSquares = 1;
    made.subsamplingError = 1e-9;
    assertObjection("family=gaussian", 0, "--tolerance", objects);
  }

  /** No errors are reported, so neither they nor the information need be accurate. */
  @ParameterizedTest
  @CsvSource({
    "101, 0.00124, false",
    "101, 0.00126, true",
    "25.25, 0.00062, false",
    "25.25, 0.00063, true"
  })
  void anElasticNetIsJudgedInTheErrorsOfItsScatter(double pearson, double error, boolean objects) {
    made.pearson = pearson;
    made.subsamplingError = error;
    made.relativeVarianceError = 1;
    undrawn.accept(1, 0.03);
    assertObjection("family=poisson lambda=1", Math.log(2), "--tolerance", objects);
  }

  private List<Displacement> stepOf(double length) {
    return List.of(
        new UndrawnRows(new double[1], new Estimates().of("").metric(new Sample()), undrawn)
            .at(
                new BatchDerivatives(Glm.of(Settings.empty()), 1),
                new double[] {length / 10},
                Criterion.UNIFORM,
                new Sample(),
                List.of()));
  }

  /**
   * At dispersion 4 the limit is 1% of the change or of 20. The row moves by 2, and so misses 4.78
   * times its leverage.
   */
  @ParameterizedTest
  @CsvSource({
    "1, 0.066, 0, true",
    "1, 0.067, 0, false",
    "300, 0.99, 0, true",
    "300, 1.01, 0, false",
    "300, 0.9, 0.43, true",
    "300, 0.9, 0.45, false",
    "300, NaN, 0, false"
  })
  void aTestMustBeRightToOnePercent(
      double change, double error, double leverage, boolean accepted) {
    made.pearson = 400;
    undrawn.accept(1, leverage);
    StoppingRule rule = new StoppingRule(made.of("family=quasipoisson"));
    assertThat(rule.acceptsTest(change, error, stepOf(2))).isEqualTo(accepted);
    assertThat(rule.lastStepOfTest(change))
        .isCloseTo(0.05 * 0.01 * Math.max(20, change), within(1e-15));
  }

  @ParameterizedTest
  @CsvSource({"0.25, 0.41, 0.5", "0.25, 0.42, Infinity", "NaN, 0, Infinity", "0, 0, 0"})
  void aPathsDevianceMayBeATenthOfItsErrorOff(double error, double leverage, double share) {
    undrawn.accept(1, leverage);
    double allowed = new StoppingRule(made.of("family=poisson")).allowedOnPath(20);
    assertThat(allowed).isCloseTo(0.1 * 20 / 4, within(1e-15));
    assertThat(StoppingRule.shareOnPath(error, allowed, stepOf(2))).isEqualTo(share);
  }

  /** The rows' scatter is a quarter, so a step may be 0.01 × 0.5 long. */
  @ParameterizedTest
  @CsvSource({
    "poisson, 2.4e-5, 9, 0.009, true",
    "poisson, 2.6e-5, 9, 0.009, false",
    "poisson, 2.4e-5, 9, 0.011, false",
    "gaussian, 5, 1.1e-5, 9, true",
    "gaussian, 5, 0.9e-5, 9, false",
    "gaussian, 2.4e-5, 0, 9, true"
  })
  void aStepOnAllRowsMustBeShortAndMoveNoRow(
      String family, double decrement, double left, double move, boolean accepted) {
    Sums totals = new Sums(1);
    totals.pearson = 25;
    totals.deviance = 10;
    assertThat(
            StoppingRule.acceptsStep(
                Estimates.problem("count ~ 1", "family=" + family),
                totals,
                100,
                decrement,
                left,
                move))
        .isEqualTo(accepted);
  }
}
