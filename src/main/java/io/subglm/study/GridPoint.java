package io.subglm.study;

import io.subglm.fit.problem.FitOptions;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One point of a study's grid with its repetitions. Averages are over the complete fits. */
public final class GridPoint {
  /** What {@link #valueOf} gives for a size that was left to the fit. */
  static final String CHOSEN = "chosen";

  private final FitOptions options;
  private final List<Trial> outcomes;

  GridPoint(Settings settings, List<Trial> outcomes) {
    options = new FitOptions(settings);
    this.outcomes = outcomes;
  }

  /** The value of one of the grid's options, given or by default, in one spelling. */
  public String valueOf(Option option) {
    switch (option) {
      case METHOD:
        return Words.of(options.method);
      case ALGORITHM:
        return Words.of(options.algorithm);
      case CRITERION:
        return Words.of(options.criterion);
      case CAP:
        return Words.of(options.cap);
      case SHRINKAGE:
        return Double.toString(options.shrinkage);
      default:
        return options.settings.has(option)
            ? Long.toString(options.settings.count(option, 0, 1, Long.MAX_VALUE))
            : CHOSEN;
    }
  }

  public int repetitions() {
    return outcomes.size();
  }

  /** The fits that left a coefficient without an estimate, and so are in no average. */
  public long incomplete() {
    return outcomes.stream().filter(outcome -> !outcome.isComplete()).count();
  }

  /** The fits that would have ended with exit code 3. */
  public long notConverged() {
    return outcomes.stream().filter(outcome -> !outcome.converged).count();
  }

  /** The mean of ‖estimate − target‖², as in the paper. */
  public MonteCarloMean mse() {
    return average(Trial::squaredError);
  }

  /**
   * What the fits' own error estimates say that the MSE is. It varies far less than the MSE does.
   */
  public MonteCarloMean expectedMse() {
    return average(outcome -> outcome.variance);
  }

  /** This MSE less another cell's. The cells share their seeds, so repetitions are paired. */
  public MonteCarloMean mseLess(GridPoint other) {
    return new MonteCarloMean(
        IntStream.range(0, outcomes.size())
            .filter(t -> outcomes.get(t).isComplete() && other.outcomes.get(t).isComplete())
            .mapToDouble(t -> outcomes.get(t).squaredError() - other.outcomes.get(t).squaredError())
            .toArray());
  }

  /** Over all coefficients. */
  public MonteCarloMean coverage() {
    return average(outcome -> Arrays.stream(outcome.covered).average().orElseThrow());
  }

  public MonteCarloMean coverage(int coefficient) {
    return average(outcome -> outcome.covered[coefficient]);
  }

  /** Over all coefficients. */
  public MonteCarloMean length() {
    return average(outcome -> Arrays.stream(outcome.lengths).average().orElseThrow());
  }

  public MonteCarloMean length(int coefficient) {
    return average(outcome -> outcome.lengths[coefficient]);
  }

  MonteCarloMean bias(int coefficient) {
    return average(outcome -> outcome.distances[coefficient]);
  }

  MonteCarloMean mse(int coefficient) {
    return average(outcome -> outcome.distances[coefficient] * outcome.distances[coefficient]);
  }

  /** In the last round. */
  public MonteCarloMean rowsDrawn() {
    return average(outcome -> (double) outcome.rowsDrawn);
  }

  MonteCarloMean rounds() {
    return average(outcome -> outcome.rounds);
  }

  private MonteCarloMean average(ToDoubleFunction<Trial> measure) {
    return new MonteCarloMean(
        outcomes.stream().filter(Trial::isComplete).mapToDouble(measure).toArray());
  }
}
