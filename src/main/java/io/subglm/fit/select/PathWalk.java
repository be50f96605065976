package io.subglm.fit.select;

import io.subglm.error.InputException;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.inference.PathPoint;
import io.subglm.fit.inference.StoppingRule;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SelectionOptions;
import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.ColumnMoments;
import io.subglm.fit.solve.ElasticNet;
import io.subglm.fit.solve.Minimum;
import io.subglm.fit.solve.Penalty;
import io.subglm.fit.solve.Solver;
import io.subglm.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One walk down the path of penalties, on the folds' sketches from one scan. */
final class PathWalk {
  /**
   * The grid is glmnet's: 100 values that fall to this share of the largest, or to the next if N <
   * d.
   */
  static final int GRID = 100;

  private static final double LEAST_LAMBDA = 1e-4;
  private static final double LEAST_LAMBDA_WHEN_WIDE = 1e-2;

  /** As glmnet's, the path ends after five points or more where it gains less than this share. */
  private static final double LEAST_GAIN = 1e-5;

  private static final int LEAST_POINTS = 5;

  /** Or where this share of the null deviance is explained. */
  private static final double SATURATED = 0.999;

  /** Errors change slowly along the path, so they are estimated at one λ in this many. */
  static final int PROBE_STRIDE = 4;

  final List<PathPoint> path = new ArrayList<>();
  final List<double[]> points = new ArrayList<>();
  final List<PathAnchors.Probe> probes = new ArrayList<>();
  boolean cutShort;

  /** Where the sample alone puts a fit that the sketch could not solve. */
  double @Nullable [] lost;

  private final Problem problem;
  private final StoppingRule rule;
  private final ColumnMoments[] moments;
  private final PathAnchors anchors;
  private final IntFunction<List<Sketch>> foldsAt;
  private final Map<Integer, List<Sketch>> byAnchor = new HashMap<>();

  /**
   * One fold's share of the deviance's standard error, and of the error that the sample may add.
   */
  private final double noise;

  private final double allowed;

  /** By fold that has rows: the moments of the other folds. */
  private final Map<Integer, ColumnMoments> training = new TreeMap<>();

  /** {@code foldsAt} gives each fold's sketch at the anchor of a number. */
  PathWalk(
      Estimate rough,
      double totalNoise,
      RefitSums sums,
      PathAnchors anchors,
      IntFunction<List<Sketch>> foldsAt) {
    problem = rough.problem;
    rule = new StoppingRule(rough);
    moments = sums.moments;
    this.anchors = anchors;
    this.foldsAt = foldsAt;
    noise = totalNoise / moments.length;
    allowed = rule.allowedOnPath(noise);
    for (int fold = 0; fold < moments.length; fold++) {
      if (moments[fold].weight() > 0) {
        ColumnMoments others = new ColumnMoments(problem.order());
        without(fold, List.of(moments)).forEach(others::combine);
        training.put(fold, others);
      }
    }
    if (training.size() < SelectionOptions.MIN_FOLDS) {
      throw new InputException(
          "--lambda cv needs rows in at least "
              + SelectionOptions.MIN_FOLDS
              + " folds, and only "
              + training.size()
              + " have any");
    }
  }

  static double lambdaAt(Problem problem, double largest, int place) {
    boolean wide = problem.rows < problem.coefficients.size() - 1;
    return largest * Math.pow(wide ? LEAST_LAMBDA_WHEN_WIDE : LEAST_LAMBDA, place / (GRID - 1.0));
  }

  private static <T> Stream<T> without(int fold, List<T> byFold) {
    return IntStream.range(0, byFold.size()).filter(other -> other != fold).mapToObj(byFold::get);
  }

  private static Sketch sumOf(Stream<Sketch> sketches) {
    return sketches.reduce(Sketch::combine).orElseThrow();
  }

  private List<Sketch> foldsNear(double[] beta) {
    return byAnchor.computeIfAbsent(anchors.nearest(beta), foldsAt::apply);
  }

  /** The first anchor is near the null model. */
  void run(ElasticNet net) {
    Sketch nearNull = sumOf(foldsNear(anchors.points.get(0)).stream());
    BitSet slopes = new BitSet();
    IntStream.range(0, problem.coefficients.size())
        .forEach(j -> slopes.set(j, !problem.coefficients.isIntercept(j)));
    double[] beta =
        new Solver(nearNull, Penalty.holding(slopes)).minimise(anchors.points.get(0), 0).beta;
    Sums atNull = nearNull.at(beta, Set.of(Part.INFORMATION));
    double largest = net.largestLambda(atNull);
    if (largest == 0) {
      throw new InputException(
          "--lambda cv has nothing to choose: no penalised column bears on the response");
    }
    Minimum previous = null;
    for (int place = 0; place < GRID; place++) {
      ElasticNet penalty = net.at(lambdaAt(problem, largest, place));
      double[] guess =
          previous == null
              ? beta
              : penalty.after(previous.last.sums, previous.last.beta).orElse(beta);
      List<Sketch> folds = foldsNear(guess);
      Minimum minimum = minimise(sumOf(folds.stream()), penalty, guess, beta);
      cutShort = !minimum.isSolved() || !validate(folds, minimum, penalty, place);
      double explained = atNull.deviance - minimum.deviance;
      if (cutShort
          || (previous != null
              && place >= LEAST_POINTS - 1
              && explained > 0
              && (previous.deviance - minimum.deviance < LEAST_GAIN * explained
                  || explained > SATURATED * Math.abs(atNull.deviance)))) {
        break;
      }
      previous = minimum;
      beta = minimum.beta;
    }
    if (path.isEmpty()) {
      throw new InputException(
          "--lambda cv could not fit even the null model to every set of folds; the response may"
              + " be constant in one, or the --link may give some rows no valid mean");
    }
  }

  /** From the guess, or else from the last point of the path. */
  private Minimum minimise(Sketch all, ElasticNet penalty, double[] guess, double[] last) {
    Minimum minimum = new Solver(all, penalty).minimise(guess, allowed);
    if (!minimum.isSolved()) {
      minimum = new Solver(all, penalty).minimise(last, allowed);
    }
    if (!minimum.isSolved()) {
      lost = new Solver(all.sampleAlone(), penalty).minimise(last, allowed).beta;
    }
    return minimum;
  }

  /** Adds a point to the path: the weighted mean of the folds' mean deviances, with its error. */
  private boolean validate(List<Sketch> folds, Minimum all, ElasticNet penalty, int place) {
    double[] deviances = new double[folds.size()];
    training.forEach(
        (fold, rows) -> deviances[fold] = heldOut(folds, fold, all.last, penalty.forRows(rows)));
    double weight = Arrays.stream(moments).mapToDouble(ColumnMoments::weight).sum();
    double mean = Arrays.stream(deviances).sum() / weight;
    if (!Double.isFinite(mean)) {
      return false;
    }
    double squares = 0;
    for (int fold : training.keySet()) {
      squares +=
          moments[fold].weight() * Math.pow(deviances[fold] / moments[fold].weight() - mean, 2);
    }
    double error = Math.sqrt(squares / weight / (training.size() - 1));
    path.add(
        new PathPoint(
            penalty.lambda,
            penalty.nonzero(all.beta),
            mean,
            error,
            penalty.standardised(all.beta)));
    points.add(all.beta);
    if (place % PROBE_STRIDE == PROBE_STRIDE / 2) {
      probes.add(
          new PathAnchors.Probe(problem, all, rule.allowedOnPath(Math.max(error * weight, noise))));
    }
    return true;
  }

  /**
   * A fold's deviance at the fit to the other folds, or NaN. That fit is one Newton step from the
   * fit to all, unless the fold's own rows show that the step's third-order term matters.
   */
  private double heldOut(List<Sketch> folds, int fold, Minimum.Evaluation all, ElasticNet penalty) {
    Sums own = all.each.get(fold);
    Optional<double[]> trained = penalty.after(all.sums.copy().add(-1, own), all.beta);
    if (trained.isPresent()) {
      double deviance = folds.get(fold).devianceAt(trained.get());
      double cubic = deviance - own.devianceAfter(Vectors.minus(trained.get(), all.beta));
      // The K − 1 training folds have as much each, and a cubic's slope along the step is thrice
      // it.
      if (3 * folds.size() * Math.abs(cubic) <= allowed) {
        return deviance;
      }
    }
    Minimum minimum =
        new Solver(sumOf(without(fold, folds)), penalty).minimise(all.beta, allowed / folds.size());
    return minimum.isSolved() ? folds.get(fold).devianceAt(minimum.beta) : Double.NaN;
  }
}
