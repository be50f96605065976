package io.subglm.fit.absorb;

import io.subglm.design.encode.Design;
import io.subglm.family.Link;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.Elimination;
import io.subglm.fit.solve.Penalty;
import io.subglm.fit.solve.WorkingModel;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one round's sums say: which columns the effects leave, and which step to take. */
final class Direction {
  /** Under a log or probability link, the most that a level's own score may move its effect. */
  private static final double LONGEST_STEP = 2;

  /**
   * The observed curvature is used once a step promises less than this share of Pearson's
   * statistic.
   */
  private static final double NEAR = 0.05;

  /** A column that was known to add something has lost it to rounding below this share. */
  private static final double LOST = 1e-14;

  /** A column has lost six of its digits below this share, and the solver leaves it eleven. */
  private static final double CANCELLED = 1e-6;

  /** Where the effects leave more of a column than this, centres would save too few digits. */
  private static final double WORTH_CENTRING = 1e-2;

  /** Less than this share of a column's squares is its values' rounding: glm's 10⁻¹¹, squared. */
  private static final double ROUNDING = 1e-22;

  final Elimination expected;

  /** False where the equations of the effects could not be solved, and nothing else is of use. */
  final boolean solved;

  /** The one that was given, with the smoothing parameters that these sums ask for. */
  final Penalty tuned;

  /** The λ of effects that are random, and else zero. */
  private final double lambda;

  /** Of the expected information that the effects leave, with no penalty but that of smoothing. */
  private final Cholesky factor;

  private final LevelSums sums;
  private final Problem problem;
  private final Symmetric whole;
  private final double totalWeight;

  /** The step of Fisher's scoring. */
  static final class Scoring {
    /** Of β alone. */
    final double[] step;

    /** δ' H δ of the whole step, and the deviance that it should leave. */
    final double decrement;

    final double deviance;

    Scoring(double[] step, double decrement, double deviance) {
      this.step = step;
      this.decrement = decrement;
      this.deviance = deviance;
    }
  }

  /**
   * {@code aliased} is null where the rows are new, so that it has to be judged afresh. Where the
   * effects are random, the sums gain their penalty.
   */
  Direction(LevelSums sums, @Nullable BitSet aliased, Penalty penalty, double[] point) {
    this.sums = sums;
    problem = sums.layout.problem;
    totalWeight = sums.totalWeight();
    whole = sums.totals.sums.get(Part.INFORMATION);
    AbsorbedDesign layout = sums.layout;
    Penalty ofEffects =
        layout.isRandom() ? penalty.tunedTo(() -> sums.workingModel(point)) : penalty;
    lambda =
        ofEffects
            .smoothing()
            .filter(choice -> layout.isRandom())
            .map(choice -> choice.parametersOf(layout.randomTerm())[0])
            .orElse(0.0);
    sums.penalise(lambda, layout.effectsOf(point));
    EffectEquations equations =
        new EffectEquations(sums, AbsorbedDesign.EXPECTED, sums.weights(AbsorbedDesign.EXPECTED));
    expected = equations.eliminate();
    solved = equations.isSolved();
    // A column that the effects absorb leaves only rounding in S, so H gives the scale.
    IntToDoubleFunction floor =
        j ->
            aliased == null || aliased.get(j)
                ? Math.max(Cholesky.RANK_TOLERANCE * whole.get(j, j), roundingOf(j))
                : LOST * whole.get(j, j);
    IntStream.range(0, whole.order())
        .filter(j -> !(left(j) > floor.applyAsDouble(j)))
        .forEach(expected::clear);
    double[] beta = layout.betaOf(point);
    tuned =
        layout.isRandom()
            ? ofEffects
            : penalty.tunedTo(
                () ->
                    new WorkingModel(problem.design, expected, beta, new Connections(sums).rank()));
    factor =
        Cholesky.withFloor(
            smoothed(expected),
            j ->
                aliased != null && aliased.get(j)
                    ? Double.POSITIVE_INFINITY
                    : floor.applyAsDouble(j));
  }

  private Symmetric smoothed(Elimination system) {
    Symmetric matrix = system.profiled.get(Part.CURVATURE);
    return tuned
        .smoothing()
        .map(choice -> choice.matrix(matrix.order()).add(1, matrix))
        .orElse(matrix);
  }

  /** What the effects leave of a column's squares. */
  private double left(int column) {
    return expected.profiled.get(Part.CURVATURE).get(column, column);
  }

  private double roundingOf(int column) {
    return ROUNDING * sums.layout.centres.meanSquare(column) * totalWeight;
  }

  /**
   * The columns of which the effects leave so little that the elimination has cost them their
   * digits. They need centres by level, which will show whether anything is left.
   */
  BitSet cancelled() {
    Design design = problem.design;
    BitSet columns = new BitSet();
    for (int j = 0; j < design.size() && !sums.layout.isRandom(); j++) {
      // A dummy that the effects absorb is absorbed exactly, and with centres it would be dense.
      boolean dummy =
          design.partsOf(j).keySet().stream()
              .allMatch(v -> design.frame().variables().get(v).isFactor());
      columns.set(
          j,
          !(dummy && factor.isSkipped(j))
              && whole.get(j, j) > roundingOf(j)
              && factor.pivot(j) < CANCELLED * whole.get(j, j)
              && left(j) < WORTH_CENTRING * whole.get(j, j));
    }
    return columns;
  }

  /** The columns that add nothing to the effects and the earlier columns. */
  BitSet aliased() {
    BitSet skipped = new BitSet();
    IntStream.range(0, whole.order()).filter(factor::isSkipped).forEach(skipped::set);
    return skipped;
  }

  /** The same fit with every aliased coefficient at zero, unless a penalty shares them out. */
  double[] withoutAliased(double[] point) {
    double[] result = point;
    for (int j = 0; j < problem.design.size() && !problem.options.isPenalised(); j++) {
      if (factor.isSkipped(j) && result[j] != 0) {
        result = Vectors.plus(result, -result[j], expected.alongside(factor.nullVector(j)));
      }
    }
    return result;
  }

  /**
   * Of a matrix that the effects have left, in the directions that the data and the penalty
   * determine.
   */
  Cholesky factorise(Symmetric matrix, Penalty penalty) {
    return problem.options.isPenalised()
        ? Cholesky.of(matrix)
        : Cholesky.withFloor(
            matrix, j -> factor.isSkipped(j) || penalty.holds(j) ? Double.POSITIVE_INFINITY : 0);
  }

  /** Nothing where the penalty has no minimum. */
  Optional<Scoring> scoring(Penalty penalty, double[] point) {
    return stepOf(expected, penalty, point)
        .map(
            step ->
                new Scoring(
                    step,
                    expected.ownDecrement
                        + penalty
                            .addedTo(expected.profiled, step)
                            .get(Part.CURVATURE)
                            .quadratic(step),
                    expected.profiled.devianceAfter(step)
                        - expected.ownDecrement
                        - riseOfPenalty(point, step)));
  }

  /** That of random effects, which the levels' sums count with the deviance. */
  private double riseOfPenalty(double[] point, double[] step) {
    double[] moves = sums.layout.effectsOf(expected.wholeStep(step));
    return lambda * Vectors.dot(moves, Vectors.plus(moves, 2, sums.layout.effectsOf(point)));
  }

  private Optional<double[]> stepOf(Elimination system, Penalty penalty, double[] point) {
    double[] beta = sums.layout.betaOf(point);
    Sums penalised = penalty.addedTo(system.profiled, beta);
    Symmetric matrix = penalised.get(Part.CURVATURE);
    return penalty.step(matrix, factorise(matrix, penalty), penalised.score, beta);
  }

  /** The whole step to take: that of the scoring, or a better one. */
  double[] step(Scoring scoring, Penalty penalty, double[] point) {
    AbsorbedDesign layout = sums.layout;
    if (layout.factors() == 1
        && !layout.isRandom()
        && problem.options.glm.link() == Link.LOG
        && layout.kinds() == 1) {
      return closedForm(scoring);
    }
    // The information of an ancillary parameter is only a stand-in.
    boolean near =
        problem.order() > problem.design.size()
            || scoring.decrement < NEAR * sums.totals.sums.pearson;
    double[] step =
        (near && layout.kinds() > 1
                ? damped(AbsorbedDesign.OBSERVED, penalty, point)
                : Optional.<double[]>empty())
            .or(() -> damped(AbsorbedDesign.EXPECTED, penalty, point))
            .orElseGet(() -> expected.wholeStep(scoring.step));
    double[] from = problem.ancillaryOf(point);
    double[] to =
        problem
            .options
            .glm
            .likelihood()
            .towards(from, Vectors.plus(from, 1, problem.ancillaryOf(step)));
    System.arraycopy(Vectors.minus(to, from), 0, step, problem.design.size(), from.length);
    return step;
  }

  /** Given β, a Poisson level's effect is off by exactly log(Σ y / Σ μ), where Newton has u / c. */
  private double[] closedForm(Scoring scoring) {
    double[] step = expected.wholeStep(scoring.step);
    double[] weights = sums.weights(AbsorbedDesign.EXPECTED);
    for (int level = 0; level < weights.length; level++) {
      double own = sums.scores()[level] / weights[level];
      if (own > -1) {
        step[scoring.step.length + level] += Math.log1p(own) - own;
      }
    }
    return step;
  }

  /**
   * The step with more weight on levels that would overshoot; none if that changes nothing or
   * fails.
   */
  private Optional<double[]> damped(int kind, Penalty penalty, double[] point) {
    double[] diagonal = sums.weights(kind).clone();
    Link link = problem.options.glm.link();
    boolean bounded = link == Link.LOG || link.isProbability();
    for (int level = 0; level < diagonal.length; level++) {
      double own =
          diagonal[level] > 0 ? diagonal[level] : sums.weights(AbsorbedDesign.EXPECTED)[level];
      diagonal[level] = Math.max(own, bounded ? Math.abs(sums.scores()[level]) / LONGEST_STEP : 0);
    }
    if (kind == AbsorbedDesign.EXPECTED && Arrays.equals(diagonal, sums.weights(kind))) {
      return Optional.empty();
    }
    EffectEquations equations = new EffectEquations(sums, kind, diagonal);
    Elimination system = equations.eliminate();
    IntStream.range(0, whole.order()).filter(j -> left(j) == 0).forEach(system::clear);
    boolean regular = Cholesky.without(smoothed(system), factor::isSkipped).rank() == factor.rank();
    return equations.isSolved() && regular
        ? stepOf(system, penalty, point).map(system::wholeStep)
        : Optional.empty();
  }
}
