package io.subglm.fit.solve;

import static io.subglm.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.fit.inference.Estimates;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.Sums;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.Sample;
import io.subglm.testing.Rows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With one dummy, the minimum is the link of each group's mean. */
class SolverTest {
  private static Sketch counts(String family) {
    return Rows.sketch(family, 4, row(1, 1, 0), row(3, 1, 0), row(4, 1, 1), row(8, 1, 1));
  }

  private static Minimum solve(Sketch sketch, double[] start) {
    return new Solver(sketch, Penalty.NONE).minimise(start);
  }

  private static Penalty ridge(double lambda) {
    return new Quadratic(Symmetric.diagonal(new double[] {lambda}), new double[1], Penalty.NONE);
  }

  private static void assertSolves(Minimum minimum, double... beta) {
    assertThat(minimum.status).isEqualTo(Minimum.Status.CONVERGED);
    assertThat(minimum.beta).containsExactly(beta, within(1e-10));
  }

  /** From far below, a full step overflows, so it must be halved. */
  @ParameterizedTest
  @CsvSource({
    "poisson, 0",
    "poisson, -25",
    "poisson, 40",
    "gamma link=log, 8",
    "gaussian link=log, -3",
    "inverse-gaussian link=log, 3"
  })
  void reachesTheOptimumFromAfar(String family, double start) {
    Minimum minimum = solve(counts(family), new double[] {start, 0});
    assertSolves(minimum, Math.log(2), Math.log(3));
    assertThat(minimum.last.sums.score).containsExactly(new double[2], within(1e-9));
  }

  @Test
  void staysInsideTheDomain() {
    assertSolves(solve(counts("poisson link=identity"), new double[] {100, 0}), 2, 4);
  }

  @Test
  void holdsACoefficient() {
    assertSolves(
        new Solver(counts("poisson"), Penalty.holding(1, 2))
            .minimise(new double[] {0, Math.log(7)}),
        0,
        Math.log(7));
    assertSolves(
        new Solver(counts("poisson"), Penalty.holding(1, 2)).minimise(new double[2]),
        Math.log(4),
        0);
  }

  @Test
  void leavesAnAliasedColumnAlone() {
    assertSolves(
        solve(Rows.sketch("poisson", 2, row(1, 1, 2), row(3, 1, 2)), new double[2]),
        Math.log(2),
        0);
  }

  @Test
  void convergesOnAPerfectFitAndOnNoCoefficients() {
    assertSolves(
        solve(Rows.sketch("gaussian", 2, row(1, 1, 0), row(3, 1, 1), row(5, 1, 2)), new double[2]),
        1,
        2);
    Minimum empty = solve(Rows.sketch("gaussian", 2, row(1), row(3)), new double[0]);
    assertThat(empty.status).isEqualTo(Minimum.Status.CONVERGED);
    assertThat(empty.last.sums.deviance).isEqualTo(10);
  }

  @Test
  void haltsUnderSeparationWithTheRestSolved() {
    Minimum minimum =
        solve(Rows.sketch("poisson", 1, row(1, 1, 0), row(3, 1, 0), row(0, 1, 1)), new double[2]);
    assertThat(minimum.status).isEqualTo(Minimum.Status.CONVERGED);
    assertThat(minimum.beta[0]).isCloseTo(Math.log(2), within(1e-8));
    assertThat(minimum.beta[1]).isBetween(-30.0, -20.0);
  }

  /** The second group's mean is far below where the damping would halt a separated one. */
  @Test
  void solvesASteepFitToTheEndWhereItsRowsAreKnownToOverlap() {
    BitSet second = new BitSet();
    second.set(1);
    Sketch steep =
        Rows.sketch("poisson", 1, row(1, 1, 0), row(0, 1, 1), row(2e-14, 1, 1))
            .knowingOverlap(second);
    Minimum minimum = solve(steep, new double[] {0, -20});
    assertThat(minimum.status).isEqualTo(Minimum.Status.CONVERGED);
    assertThat(minimum.beta).containsExactly(new double[] {0, Math.log(1e-14)}, within(1e-9));
  }

  @Test
  void stillHaltsASeparatedColumnBesideOneThatIsKnownToOverlap() {
    BitSet second = new BitSet();
    second.set(1);
    Sketch mixed =
        Rows.sketch("poisson", 1, row(1, 1, 0, 0), row(2, 1, 1, 0), row(0, 1, 0, 1))
            .knowingOverlap(second);
    Minimum minimum = solve(mixed, new double[3]);
    assertThat(minimum.status).isEqualTo(Minimum.Status.CONVERGED);
    assertThat(minimum.beta[1]).isCloseTo(Math.log(2), within(1e-8));
    assertThat(minimum.beta[2]).isBetween(-30.0, -20.0);
  }

  /** Undamped, each step would take the separated coefficient down by 1. */
  @Test
  void leavesASeparatedColumnWhereItIsOnceItsRowsNoLongerCount() {
    BitSet second = new BitSet();
    second.set(1);
    Sketch mixed =
        Rows.sketch("poisson", 1, row(1, 1, 0, 0), row(2, 1, 1, 0), row(0, 1, 0, 1))
            .knowingOverlap(second);

    Minimum minimum = solve(mixed, new double[] {0, 0, -35});

    assertThat(minimum.beta).containsExactly(new double[] {0, Math.log(2), -35}, within(1e-3));
  }

  /**
   * At μ = 1 a Gaussian row under the log link has the curvature 2 − y, and the information 1. The
   * second column, if any, is aliased.
   */
  @ParameterizedTest
  @CsvSource({"0.5, 1, 1.5", "0.5, 2, 1.5", "2, 1, 1", "2, 2, 1", "3, 1, 1"})
  void takesTheCurvatureUnlessItIsNegativeOrLacksADirection(double y, int columns, double pivot) {
    Sketch sketch = Rows.sketch("gaussian link=log", 1, columns == 1 ? row(y, 1) : row(y, 1, 1));
    double[] beta = new double[columns];

    NewtonSteps steps = new NewtonSteps(sketch, Penalty.NONE);
    assertThat(steps.from(steps.evaluate(beta)).orElseThrow().step[0])
        .isCloseTo((y - 1) / pivot, within(1e-12));
  }

  /** The deviance is far below 1, and so are the standard errors. */
  @Test
  void precisionDoesNotDependOnTheResponsesUnit() {
    assertSolves(
        solve(
            Rows.sketch("gaussian link=log", 2e-9, row(1e-9, 1), row(3e-9, 1)), new double[] {-18}),
        Math.log(2e-9));
  }

  @Test
  void isStuckWhereTheOptimumIsOnTheEdgeOrTheStartOutside() {
    Sketch edge = Rows.sketch("poisson link=identity", 1, row(0, 1, 0), row(0, 1, 1), row(9, 1, 2));
    assertThat(solve(edge, new double[] {3, 0}).status).isEqualTo(Minimum.Status.STUCK);
    assertThat(solve(edge, new double[] {-1, 0}).status).isEqualTo(Minimum.Status.STUCK);
  }

  /** The rows give a curvature of 2, so a penalty below −2 turns it round. */
  @Test
  void reportsASketchThatCurvesTheWrongWay() {
    Sketch mean = Rows.sketch("gaussian", 2, row(1, 1), row(3, 1));
    assertSolves(new Solver(mean, ridge(-1)).minimise(new double[1]), 4);
    assertThat(new Solver(mean, ridge(-3)).minimise(new double[1]).status)
        .isEqualTo(Minimum.Status.INDEFINITE);
  }

  /**
   * The stiffest column of a smooth rests on rows with a mean of 0.3, which the sample weighs twice
   * as much as the table does. Along it the sketch goes as 2 e^b − b² / 2 − 1.3 b, which has no
   * floor on the left. The growing λ would stop the steps there, or make a false minimum.
   */
  @ParameterizedTest
  @CsvSource({"0", "0.01"})
  void reportsASketchWithNoFloorWhateverTheSmoothing(double inOtherRows) {
    Problem problem = Estimates.problem("count ~ s(x)", "family=poisson");
    int order = problem.order();
    double[][] units = new double[order][order + 1];
    for (int j = 0; j < order; j++) {
      units[j][0] = 1;
      units[j][j + 1] = 1;
    }
    int stiffest = 8;
    units[stiffest][0] = 0.3;
    units[0][stiffest + 1] = inOtherRows;
    double[] anchor = new double[order];
    Set<Sums.Part> parts = Set.of(Sums.Part.INFORMATION);
    Sums table = problem.sketchOf(Rows.sample(units).scaled(1000)).at(anchor, parts);
    Sample sample = Rows.sample(units).plus(Rows.sample(units[stiffest])).scaled(1000);
    Sketch sketch = problem.sketchOf(sample.allSummed()).anchored(anchor, table, parts);
    assertThat(new Solver(sketch, new Smoothing(problem, 1, Penalty.NONE)).minimise(anchor).status)
        .isEqualTo(Minimum.Status.INDEFINITE);
  }

  /**
   * Equal means of 4 are the best fit with the slope at zero, and a start need not meet the
   * constraint to step.
   */
  @Test
  void meetsAConstraint() {
    Constraint level = new Constraint(List.of(new double[] {0, 1}), 2);
    assertSolves(new Solver(counts("poisson"), level).minimise(new double[2]), Math.log(4), 0);
    assertThat(
            level
                .step(
                    null,
                    Cholesky.of(Symmetric.diagonal(new double[] {2, 2})),
                    new double[] {4, 4},
                    new double[] {0, 5})
                .orElseThrow())
        .containsExactly(new double[] {2, -5}, within(1e-12));
    assertThat(level.restricting(Cholesky.of(Symmetric.diagonal(new double[] {-2, 2})))).isEmpty();
    assertThat(level.restricting(Cholesky.of(Symmetric.diagonal(new double[] {2, 0})))).isEmpty();
  }

  /** From a mean of 1, where the score is 2 and the curvature 2, the first step has δ' H δ = 2. */
  @ParameterizedTest
  @CsvSource({"2.01, true", "1.99, false"})
  void takesAShortEnoughStepOnTrust(double enough, boolean first) {
    Sketch sketch = Rows.sketch("poisson", 2, row(1, 1), row(3, 1));
    Minimum minimum = new Solver(sketch, Penalty.NONE).minimise(new double[1], enough);
    assertThat(minimum.isSolved()).isTrue();
    assertThat(minimum.last.beta).containsExactly(new double[] {first ? 0 : 1}, within(1e-12));
    assertThat(minimum.beta).containsExactly(new double[] {first ? 1 : 2 / Math.E}, within(1e-12));
    assertThat(minimum.deviance)
        .isCloseTo(
            minimum.last.sums.deviance - (first ? 2 : 2 * Math.pow(2 - Math.E, 2) / Math.E),
            within(1e-12));
  }

  /** The step raises the deviance, and is taken because the penalty falls by more. */
  @Test
  void judgesAStepWithItsPenalty() {
    Penalty towardsZero =
        new Quadratic(Symmetric.diagonal(new double[] {1}), new double[1], ridge(1));
    Minimum minimum =
        new Solver(Rows.sketch("poisson", 2, row(Math.E, 1), row(Math.E + 2, 1)), towardsZero)
            .minimise(new double[] {Math.log(Math.E + 1)});
    assertSolves(minimum, 1);
    assertThat(towardsZero.valueAt(new double[] {3})).isEqualTo(18);
  }

  /**
   * On a quadratic, BFGS gets there from a matrix that is far off, where that matrix alone would
   * not.
   */
  @Test
  void secantStepsLearnTheCurvature() {
    Sketch sketch = Rows.sketch("gaussian", 1, row(1, 1, 0, 7), row(3, 1, 10, 1), row(5, 1, 20, 2));
    Constraint last = new Constraint(List.of(new double[] {0, 0, 1}), 3);
    Constraint.Restricted inverse =
        last.restricting(Cholesky.of(Symmetric.diagonal(new double[] {30, 500, 1}))).orElseThrow();
    Minimum minimum =
        new Solver(sketch, last).minimiseBySecants(new double[3], 1e-22, inverse, new double[3]);
    assertSolves(minimum, 1, 0.2, 0);
  }

  /**
   * The last of so many coefficients is held, and the first matrix is a multiple of the identity.
   */
  private static SecantSteps secants(
      Sketch sketch, double curvature, double[] origin, double enough) {
    double[] last = new double[origin.length];
    last[origin.length - 1] = 1;
    double[] diagonal = new double[origin.length];
    Arrays.fill(diagonal, curvature);
    return new SecantSteps(
        sketch,
        new Constraint(List.of(last), origin.length)
            .restricting(Cholesky.of(Symmetric.diagonal(diagonal)))
            .orElseThrow(),
        origin,
        enough);
  }

  /**
   * With H = diag(1, 4), the step s = (−1, −1) lowers the score by y = (−1, −4). The inverse is
   * then (I − s y' / 5) (I − y s' / 5) + s s' / 5.
   */
  @Test
  void aSecantStepIsThatOfTheBfgsFormulaUntilThePassesRunOut() {
    SecantSteps steps =
        secants(Rows.sketch("gaussian", 1, row(0, 1, 0, 0), row(0, 0, 2, 0)), 1, new double[3], 0);
    steps.from(steps.evaluate(new double[] {2, 1, 0}));
    double[] point = {1, 0, 0};
    assertThat(steps.from(steps.evaluate(point)).orElseThrow().step)
        .containsExactly(new double[] {-1.48, 0.12, 0}, within(1e-12));
    for (int pass = 3; pass <= 31; pass++) {
      assertThat(steps.from(steps.evaluate(point)).isPresent()).isEqualTo(pass <= 30);
    }
  }

  /** The old matrix promises a gain of 2, but the rows' curvature may since have changed by e. */
  @Test
  void aSecantStepsGainAllowsForTheWayFromItsOrigin() {
    SecantSteps steps =
        secants(Rows.sketch("poisson", 2, row(1, 1, 0), row(3, 1, 0)), 2, new double[] {-1, 0}, 10);
    Minimum.Evaluation point = steps.evaluate(new double[2]);
    Steps.Proposal proposal = steps.from(point).orElseThrow();
    assertThat(proposal.decrement).isCloseTo(2 * Math.E, within(1e-12));
    assertThat(proposal.deviance).isCloseTo(point.sums.deviance - 2, within(1e-12));
  }

  /** A penalty without derivatives stands in for rounding that makes every step look worse. */
  @Test
  void onlyAStepThatChangesNoCurvatureOverrulesTheDeviance() {
    Penalty noise =
        new Penalty() {
          @Override
          public double valueAt(double[] beta) {
            return 1e9 * Math.abs(beta[0]);
          }
        };
    assertSolves(
        new Solver(Rows.sketch("gaussian", 2, row(1, 1), row(3, 1)), noise).minimise(new double[1]),
        2);
    assertThat(
            new Solver(Rows.sketch("poisson", 2, row(1, 1), row(3, 1)), noise)
                .minimise(new double[1])
                .isSolved())
        .isFalse();
  }

  @Test
  void aLineSearchAllowsForRoundingAndEnds() {
    Sums sums = new Sums(1);
    sums.deviance = 3e6;
    sums.predictorSquares = 36e6;
    LineSearch search = LineSearch.from(new double[] {1}, new double[] {8}, sums, 1e6);
    assertThat(search.accepts(2e6 + 15e-6, 2e6)).isTrue();
    assertThat(search.accepts(2e6 + 17e-6, 2e6)).isFalse();
    assertThat(search.isWhole()).isTrue();
    assertThat(search.halved().orElseThrow().isWhole()).isFalse();
    assertThat(search.halved().orElseThrow().trial()).containsExactly(5);
    assertThat(
            Stream.iterate(Optional.of(search), Optional::isPresent, last -> last.get().halved()))
        .hasSize(51);
    assertThat(LineSearch.at(new double[1]).accepts(1e300, 0)).isTrue();
    assertThat(LineSearch.at(new double[1]).accepts(Double.NaN, 0)).isFalse();
  }

  /**
   * H is (5 2 1; 2 4 0; 1 0 2) with the last two the effects, and the score is H times (1, −1, 2).
   */
  @Test
  void eliminatesADiagonalBlock() {
    Sums totals =
        new Sums(1).plusQuadratic(Symmetric.diagonal(new double[] {5}), new double[] {-1});
    Elimination system =
        new Elimination(
            totals,
            Sums.Part.CURVATURE,
            new double[][] {{2, 1}},
            new double[] {-2, 5},
            (right, scale) -> new double[] {right[0] / 4, right[1] / 2});
    assertThat(system.profiled.get(Sums.Part.CURVATURE).get(0, 0)).isEqualTo(3.5);
    assertThat(system.profiled.score).containsExactly(3.5);
    assertThat(system.ownDecrement).isEqualTo(13.5);
    assertThat(system.wholeStep(new double[] {1})).containsExactly(1, -1, 2);
    system.clear(0);
    assertThat(system.profiled.devianceAfter(new double[] {1})).isZero();
  }
}
