package io.subglm.fit.select;

import io.subglm.fit.inference.Hypothesis;
import io.subglm.fit.inference.Refits;
import io.subglm.fit.inference.StoppingRule;
import io.subglm.fit.inference.TermTest;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.sketch.Calibration;
import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.SketchError;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.Constraint;
import io.subglm.fit.solve.Minimum;
import io.subglm.fit.solve.Solver;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.settings.Words;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Sequel;
import io.subglm.step.Step;
import io.subglm.step.TwoCores;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tests of {@code --anova}. Each term's fit comes from the last round's sketch. Those whose
 * statistic is still too rough are anchored again, all in one scan.
 */
public final class TermTests implements Step<FitResult> {
  private static final long serialVersionUID = 1L;

  /** A statistic that uses less than this share of its limit is not worth calibrating. */
  private static final double CALIBRATED_FROM = 0.3;

  private final FitResult fit;
  private final List<Hypothesis> hypotheses;
  private final double[] statistics;
  private int scans;

  /** The next scan, once it has been asked for. */
  private transient @Nullable RefitScan due;

  /** By hypothesis that is still open: where to anchor it next, in the working columns. */
  private final Map<Integer, double[]> open = new TreeMap<>();

  private TermTests(FitResult fit) {
    this.fit = fit;
    hypotheses = Hypothesis.ofTerms(fit.estimate);
    statistics = new double[hypotheses.size()];
  }

  /** Follows a fit. One with absorbed effects has taken its likelihood-ratio tests itself. */
  public static final class AfterFit implements Sequel<FitResult, FitResult> {
    private static final long serialVersionUID = 1L;

    @Override
    public Outcome<FitResult> after(FitResult fit) {
      if (!fit.diagnosis.converged()) {
        return Outcome.done(
            fit.with(Refits.NONE)
                .warning(List.of("No term was tested, since the fit did not converge.")));
      } else if (fit.problem.testsByWald()) {
        OptionalLong clusters = fit.keyed.clusters.values().stream().mapToLong(g -> g).min();
        List<TermTest> tests =
            Hypothesis.ofTerms(fit.estimate).stream()
                .map(hypothesis -> hypothesis.wald(fit.estimate, clusters))
                .collect(Collectors.toList());
        return Outcome.done(fit.with(new Refits(tests, List.of(), 0)));
      }
      return fit.last.kind == FitResult.Kind.ABSORBED
          ? Outcome.done(fit)
          : new TermTests(fit).firstTry();
    }
  }

  private Outcome<FitResult> firstTry() {
    Sketch sketch = fit.last.sketch();
    FullModel full = new FullModel(sketch, fit.estimate.totals);
    double[] empty = fit.estimate.nullModel();
    double emptyDeviance = sketch.sampleAlone().devianceAt(empty);
    // A test starts one Newton step from the estimate, unless that is worse than no term at all.
    IntFunction<double[]> start =
        t ->
            hypotheses
                .get(t)
                .constraint
                .restricting(full.factor)
                .map(
                    inverse ->
                        Vectors.plus(
                            fit.estimate.beta,
                            1,
                            inverse.step(fit.estimate.totals.score, fit.estimate.beta)))
                .filter(beta -> sketch.sampleAlone().devianceAt(beta) < emptyDeviance)
                .orElse(empty);
    Queue<Runnable> tests = new ConcurrentLinkedQueue<>();
    IntStream.range(0, statistics.length)
        .filter(t -> hypotheses.get(t).degreesOfFreedom > 0)
        .forEach(t -> tests.add(() -> test(t, sketch, start.apply(t), full)));
    TwoCores.run(tests);
    return goOn();
  }

  /** The model with all its terms, as one sketch has it. */
  private final class FullModel {
    final Cholesky factor;
    final double deviance;
    final double dispersion;
    final SketchError error;
    final double relativeDispersionError;

    FullModel(Sketch sketch, Sums sums) {

      factor =
          Cholesky.without(sums.get(fit.problem.partOfErrors()), j -> j >= fit.problem.refitted());
      deviance = sums.deviance - Vectors.dot(sums.score, factor.solve(sums.score));
      error = sketch.errorAt(fit.estimate.beta);
      boolean estimated = fit.problem.options.glm.estimatesDispersion();
      dispersion =
          fit.estimate.dispersion() * (estimated ? sums.pearson / fit.estimate.totals.pearson : 1);
      relativeDispersionError = estimated ? error.ofPearson() / sums.pearson : 0;
    }
  }

  private void test(int t, Sketch sketch, double[] start, FullModel full) {
    Constraint constraint = hypotheses.get(t).constraint;
    StoppingRule rule = new StoppingRule(fit.estimate);
    double enough =
        rule.lastStepOfTest(
            fit.estimate
                .totals
                .get(Part.INFORMATION)
                .quadratic(Vectors.minus(start, fit.estimate.beta)));
    Minimum minimum = minimise(sketch, constraint, full, start, enough);
    double finer = rule.lastStepOfTest(minimum.deviance - full.deviance);
    if (minimum.isSolved() && enough > 2 * finer) {
      minimum = minimise(sketch, constraint, full, minimum.beta, finer);
    }
    if (!minimum.isSolved()) {
      note(
          t, Double.NaN, new Solver(sketch.sampleAlone(), constraint).minimise(start, enough).beta);
      return;
    }
    SketchError error = sketch.errorAt(minimum.beta);
    double change = minimum.deviance - full.deviance;
    double changeError = error.ofChangeFrom(full.error);
    if (rule.shareOfTest(change, changeError) > CALIBRATED_FROM
        && !fit.problem.options.glm.isJoint()) {
      Calibration calibration = new Calibration(full.error, error, fit.problem.hasIntercept());
      change += calibration.correction;
      changeError = calibration.error;
    }
    boolean accurate =
        rule.acceptsTest(
            change,
            Math.hypot(changeError, change * full.relativeDispersionError),
            error.ofUndrawnRows(fit.problem.options.criterion));
    note(t, Math.max(0, change) / full.dispersion, accurate ? null : minimum.beta);
  }

  /** A test that is not accurate yet has a next anchor. */
  private synchronized void note(int t, double statistic, double @Nullable [] nextAnchor) {
    statistics[t] = statistic;
    open.compute(t, (unused, last) -> nextAnchor);
  }

  private Minimum minimise(
      Sketch sketch, Constraint constraint, FullModel full, double[] start, double enough) {
    Solver solver = new Solver(sketch, constraint);
    return Optional.of(full.factor)
        .filter(factor -> start.length >= Solver.LEAST_FOR_SECANTS)
        .flatMap(constraint::restricting)
        .map(inverse -> solver.minimiseBySecants(start, enough, inverse, fit.estimate.beta))
        .filter(Minimum::isSolved)
        .orElseGet(() -> solver.minimise(start, enough));
  }

  private Outcome<FitResult> goOn() {
    if (!open.isEmpty() && fit.rounds() + scans < fit.problem.maxRounds()) {
      return Outcome.goOn(this);
    }
    List<TermTest> tests =
        IntStream.range(0, statistics.length)
            .mapToObj(t -> hypotheses.get(t).likelihoodRatio(statistics[t]))
            .collect(Collectors.toList());
    List<String> rough =
        open.keySet().stream().map(t -> hypotheses.get(t).term).collect(Collectors.toList());
    return Outcome.done(
        fit.with(new Refits(tests, List.of(), scans))
            .warning(
                rough.isEmpty()
                    ? List.of()
                    : List.of(
                        "The rounds ran out before these terms' tests were accurate: "
                            + Words.listed(rough)
                            + ". Raise --max-rounds or --sample-size.")));
  }

  /** The full model's anchor comes first. */
  @Override
  public RefitScan scan() {
    if (due == null) {
      List<double[]> anchors =
          Stream.concat(Stream.of(fit.estimate.beta), open.values().stream())
              .limit(Math.max(2, RefitScan.mostAnchors(fit.problem, 1)))
              .collect(Collectors.toList());
      due = new RefitScan(fit, fit.last.sketch().sample(), anchors, null, scans + 1);
    }
    return due;
  }

  @Override
  public Gatherer<Outcome<FitResult>> conclusion() {
    return Gatherer.merging(RefitSums.class, this::conclude);
  }

  private Outcome<FitResult> conclude(RefitSums sums) {
    sums.checkRows(fit);
    RefitScan scan = scan();
    due = null;
    scans++;
    List<Integer> tested = new ArrayList<>(open.keySet());
    Sample sample = fit.last.sketch().sample();
    FullModel full = new FullModel(scan.sketch(sums, 0, sample), sums.total(0));
    for (int a = 1; a < scan.anchors.size(); a++) {
      double[] anchor = scan.anchors.get(a);
      if (Double.isFinite(sums.total(a).deviance)) {
        test(tested.get(a - 1), scan.sketch(sums, a, sample), anchor, full);
      } else {
        // Some undrawn row has no valid mean there.
        note(
            tested.get(a - 1),
            Double.NaN,
            Vectors.scaled(0.5, Vectors.plus(anchor, 1, fit.estimate.nullModel())));
      }
    }
    return goOn();
  }
}
