package io.subglm.fit.solve;

import io.subglm.design.encode.Predictors;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SamplingPlan;
import io.subglm.fit.sketch.Sketch;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Another local minimum of a deviance that is not convex, as a zero-inflated model's. It is sought
 * from several starts on a part of the sample, and those that may matter are followed up on all of
 * it. No search can prove that there is none.
 */
public final class Rival {
  /** The rows on which every start is tried. */
  private static final int SEARCHED_ROWS = 10_000;

  /** A step that gains less than this share of a sampled row's deviance is a search's last. */
  private static final double LAST_GAIN = 1e-2;

  /** Two deviances are equal within this many last gains. */
  private static final double SLACK = 10;

  /** A minimum within χ²₁'s 5% point lies in the confidence region, and no interval shows it. */
  private static final double AS_LIKELY = 3.84;

  public final double[] beta;

  /** Its penalised deviance less the other's, and the standard error that the sample gives that. */
  private final double excess;

  private final double error;
  private final double slack;

  /** Whether a higher point lies midway. */
  private final boolean apart;

  private Rival(Sketch sample, Penalty penalty, double[] own, double[] beta, double slack) {
    this.beta = beta;
    this.slack = slack;
    ToDoubleFunction<double[]> value = point -> sample.devianceAt(point) + penalty.valueAt(point);
    double atOwn = value.applyAsDouble(own);
    excess = value.applyAsDouble(beta) - atOwn;
    double[] midway = Vectors.scaled(0.5, Vectors.plus(own, 1, beta));
    apart = value.applyAsDouble(midway) - atOwn > Math.max(0, excess) + slack;
    error = sample.errorOfChange(own, beta);
  }

  /** The lowest minimum beside the one near {@code found} that is not clearly worse than it. */
  public static Optional<Rival> of(
      Problem problem, Sample sample, Penalty penalty, double[] found) {
    Sketch part = problem.sketchOf(sample.thinned(SEARCHED_ROWS));
    List<double[]> starts = ConstantStarts.of(part, problem.options.glm.joint().orElseThrow());
    starts.add(mirrored(problem, part, found, starts.get(0)));
    List<double[]> suspects =
        among(part, penalty, found, starts).map(rival -> rival.beta).collect(Collectors.toList());
    return suspects.isEmpty()
        ? Optional.empty()
        : among(problem.sketchOf(sample), penalty, found, suspects)
            .min(Comparator.comparingDouble(rival -> rival.excess));
  }

  private static Stream<Rival> among(
      Sketch sample, Penalty penalty, double[] found, List<double[]> starts) {
    Solver solver = new Solver(sample, penalty);
    double enough = LAST_GAIN * sample.devianceAt(starts.get(0)) / sample.sample().size();
    double[] own = solver.minimise(found, enough).beta;
    return starts.stream()
        .map(start -> solver.minimise(start, enough))
        .filter(Minimum::isSolved)
        .map(
            end ->
                new Rival(sample, penalty, own, withSignsOf(own, end.beta, sample), SLACK * enough))
        .filter(Rival::matters);
  }

  /** Only the square of an ancillary parameter counts. */
  private static double[] withSignsOf(double[] own, double[] other, Sketch sample) {
    double[] beta = other.clone();
    for (int j = beta.length - sample.glm.likelihood().ancillaries(); j < beta.length; j++) {
      beta[j] = Math.copySign(beta[j], own[j]);
    }
    return beta;
  }

  /**
   * The point whose zero part slopes the other way, about the constant start. A column in both
   * parts can often explain the zeros through either.
   */
  private static double[] mirrored(Problem problem, Sketch part, double[] found, double[] start) {
    Predictors predictors = new Predictors(problem.options.glm);
    int intercept = predictors.start(1, problem.design.size());
    double total = 0;
    for (SampleBatch batch : part.sample().batches()) {
      total += Vectors.sum(predictors.moves(batch.rows, found)[1], batch.size());
    }
    double[] beta = found.clone();
    for (int j = intercept; j < problem.coefficients.size(); j++) {
      beta[j] = -found[j];
    }
    beta[intercept] += total / part.sample().size() + start[intercept];
    return beta;
  }

  private boolean matters() {
    return apart ? excess < SamplingPlan.CONFIDENCE * error + AS_LIKELY : excess < -slack;
  }

  /** Whether it is the lower in the sample. */
  public boolean isBetter() {
    return excess < 0;
  }

  /** Whether neither of two separate minima can be preferred. */
  public boolean isAsLikely() {
    return apart && Math.abs(excess) < SamplingPlan.CONFIDENCE * error + AS_LIKELY;
  }
}
