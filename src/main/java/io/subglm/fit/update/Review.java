package io.subglm.fit.update;

import io.subglm.fit.inference.Estimate;
import io.subglm.fit.inference.StoppingRule;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SamplingPlan;
import io.subglm.fit.sketch.Displacement;
import io.subglm.fit.sketch.Metric;
import io.subglm.fit.sketch.SamplingError;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.UndrawnRows;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.sampling.importance.Criterion;
import io.subglm.sampling.importance.SamplingRule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts an estimate to the stopping rule, and finds the parts that must be read again. */
final class Review {

  /**
   * Parts are read until the others leave this share of the allowed error, so that it lasts a
   * while.
   */
  private static final double ERROR_LEFT = 0.6;

  /** A part is read where a row has moved this much: most of what the stopping rule allows. */
  private static final double FAR_MOVE = 0.7;

  /** A scan's estimate of the information may be this many times the true one, by chance alone. */
  private static final double ANY_SHRINKAGE = 2;

  /**
   * Each step gains a factor of the two largest eigenvalues' ratio, which matters only if large.
   */
  private static final int POWER_STEPS = 30;

  /** The null deviance is right to this share of the tolerance: 0.05% by default. */
  private static final double NULL_SHARE = 0.01;

  /** Nor is it asked for more digits than its sums have. */
  private static final double FINEST_NULL = 1e-10;

  /** A deviance that has fallen by this factor from its anchor has ten digits left. */
  private static final double MOST_FALL = 1e6;

  /** Why the estimate cannot be trusted yet. */
  final Optional<String> objection;

  /** Empty where the estimate stands, or where no read could help. */
  final Set<Part> again = new LinkedHashSet<>();

  private final SketchSum sum;
  private final Estimate estimate;
  private final Problem problem;
  private final StoppingRule rule;
  private final Symmetric inverse;
  private final List<String> objections = new ArrayList<>();

  /**
   * @param chooses whether some of the parts may do; else an objection has all of them read
   * @param size what a scan of all parts would now draw
   */
  Review(SketchSum sum, Estimate estimate, List<Part> parts, boolean chooses, int size) {
    this.sum = sum;
    this.estimate = estimate;
    problem = sum.problem;
    rule = new StoppingRule(estimate);
    inverse = estimate.identification.inverseInformation();
    object(summand -> summand.piece.thinned, "the last round drew far more rows than were planned");
    if (chooses) {
      object(
          this::hasLostDigits,
          "their sums were taken too far from the estimate to keep their digits");
    }
    Optional<String> ofSample = rule.objection(List.of());
    ofSample.ifPresent(objections::add);
    if (ofSample.isPresent()) {
      chooseByError();
    }
    sum.summands.stream()
        .filter(summand -> summand.piece.rows.size < summand.piece.tally().used())
        .collect(
            Collectors.groupingBy(
                summand -> summand.reading, LinkedHashMap::new, Collectors.toList()))
        .forEach((reading, summands) -> checkUndrawn(reading, summands, ofSample.isEmpty()));
    if (objections.isEmpty()) {
      checkNullDeviance();
    }
    objection = objections.stream().findFirst();
    if (objection.isPresent() && (again.isEmpty() || !chooses)) {
      parts.stream().filter(part -> part.rowsHeld() < part.rowsUsed()).forEach(again::add);
    } else if (objection.isEmpty() && chooses) {
      chooseBySize(parts, size);
    }
  }

  String reason() {
    return objection.orElse("their samples are larger than the table now needs");
  }

  /**
   * A linear model's sums are exact anywhere, but their rounding is that of the anchor's deviance.
   */
  private boolean hasLostDigits(SketchSum.Summand summand) {
    double rounding = estimate.totals.rounding();
    return problem.options.glm.isLinear()
        && (summand.deviances[0] > MOST_FALL * Math.max(rounding, estimate.totals.deviance)
            || summand.deviances[1] > MOST_FALL * Math.max(rounding, estimate.nullDeviance()));
  }

  private void object(Predicate<SketchSum.Summand> fault, String reason) {
    sum.summands.stream().filter(fault).forEach(summand -> object(summand, reason));
  }

  private void object(SketchSum.Summand summand, String reason) {
    again.add(summand.part);
    objections.add(reason);
  }

  /**
   * Rows were drawn, and the others bounded, by their leverage in a scan's metric M. Since then
   * parts may have gone. With κ the largest eigenvalue of H⁻¹ M, no leverage has grown more than κ
   * times, so the bound holds in the metric M / κ. And a direction has at least 1 / κ of the rows
   * that it was to have, which must be enough to show its error.
   */
  private void checkUndrawn(
      Reading.Restated reading, List<SketchSum.Summand> summands, boolean asksRule) {
    if (SketchSizes.needsNoSample(problem.options)) {
      return;
    }
    Sums metric = reading.of(reading.stored.metric.unpack(), Set.of());
    double shrinkage = largestEigenvalue(metric.get(Sums.Part.CURVATURE));
    if (shrinkage
        > Math.max(ANY_SHRINKAGE, reading.stored.density / SamplingRule.ROWS_PER_COEFFICIENT)) {
      summands.forEach(
          summand ->
              object(summand, "the table has lost most of the rows that told of some coefficient"));
    } else if (asksRule) {
      double factor = Math.max(1, shrinkage);
      Metric today =
          new Metric(
              metric.scaled(1 / factor),
              problem.newDerivatives().typicalInformation()
                  * estimate.totals.weight
                  / (double) problem.rows);
      Sample drawn =
          summands.stream()
              .map(summand -> summand.sketch.sample())
              .reduce(Sample::plus)
              .orElseThrow();
      for (SketchSum.Summand summand : summands) {
        Displacement step =
            new UndrawnRows(reading.anchor.beta, today, summand.piece.undrawn.bound(factor))
                .at(problem.newDerivatives(), estimate.beta, Criterion.LEVERAGE, drawn, List.of());
        rule.objection(List.of(step)).ifPresent(reason -> object(summand, reason));
      }
    }
  }

  /** Of H⁻¹ M, by the power method, from a start that has some of every direction. */
  private double largestEigenvalue(Symmetric metric) {
    double[] vector = new double[problem.order()];
    Arrays.setAll(vector, j -> Math.sqrt(Math.abs(inverse.get(j, j))) * (2 + Math.sin(j)));
    double value = 0;
    for (int step = 0; step < POWER_STEPS; step++) {
      double length = Math.sqrt(Math.abs(metric.quadratic(vector)));
      if (!(length > 0)) {
        return 0;
      }
      double[] pulled = metric.times(Vectors.scaled(1 / length, vector));
      vector = inverse.times(pulled);
      value = Vectors.dot(pulled, vector);
    }
    return value;
  }

  /** The parts whose rows have moved far, and those that add most variance for each row to read. */
  private void chooseByError() {
    Map<Part, double[]> variances = new LinkedHashMap<>();
    for (SketchSum.Summand summand : sum.summands) {
      SamplingError error = summand.sketch.errorAt(estimate.beta).ofSums();
      Symmetric covariance = inverse.sandwich(error.meat);
      double[] relative = new double[problem.order()];
      Arrays.setAll(
          relative, j -> inverse.get(j, j) > 0 ? covariance.get(j, j) / inverse.get(j, j) : 0);
      if (error.largestMove <= FAR_MOVE && Arrays.stream(relative).allMatch(Double::isFinite)) {
        variances.merge(summand.part, relative, (ours, theirs) -> Vectors.plus(ours, 1, theirs));
      } else {
        again.add(summand.part);
      }
    }
    variances.keySet().removeAll(again);
    double[] left = new double[problem.order()];
    variances.values().forEach(part -> Vectors.addTo(left, 1, part, left.length));
    double allowed = ERROR_LEFT * problem.tolerance() / SamplingPlan.CONFIDENCE;
    double goal = allowed * allowed * estimate.dispersionOfErrors();
    if (again.isEmpty()) {
      // What the rule has found may be in other errors than these, but it falls along with them.
      goal = Math.min(goal, ERROR_LEFT * ERROR_LEFT * left[worstOf(left)]);
    }
    while (!variances.isEmpty() && left[worstOf(left)] > goal) {
      int worst = worstOf(left);
      Map.Entry<Part, double[]> next =
          Collections.max(
              variances.entrySet(),
              Comparator.comparingDouble(
                  part -> part.getValue()[worst] / (double) Math.max(1, part.getKey().bytes())));
      if (next.getValue()[worst] <= 0) {
        break;
      }
      Vectors.addTo(left, -1, next.getValue(), left.length);
      again.add(next.getKey());
      variances.remove(next.getKey());
    }
  }

  private static int worstOf(double[] variances) {
    return IntStream.range(0, variances.length)
        .reduce(0, (worst, j) -> variances[j] > variances[worst] ? j : worst);
  }

  /** The null model has an anchor too, which it leaves where the mean response drifts. */
  private void checkNullDeviance() {
    double[] beta = estimate.nullFit.beta;
    double[] variances =
        sum.summands.stream()
            .mapToDouble(
                summand ->
                    Math.pow(
                        summand.nullSketch.errorAt(beta).ofDeviance(new double[beta.length]), 2))
            .toArray();
    double allowed =
        Math.max(FINEST_NULL, NULL_SHARE * problem.tolerance()) * Math.abs(estimate.nullDeviance())
            + estimate.totals.rounding();
    double limit = Math.pow(allowed / SamplingPlan.CONFIDENCE, 2);
    for (int s = 0; s < variances.length && Arrays.stream(variances).sum() > limit; s++) {
      if (variances[s] > ERROR_LEFT * ERROR_LEFT * limit / variances.length) {
        object(sum.summands.get(s), "the null deviance was not yet accurate");
      }
    }
  }

  /** Rows that were drawn when the table was small, or a level new, go once too many are held. */
  private void chooseBySize(List<Part> parts, int size) {
    double held = parts.stream().mapToLong(Part::rowsHeld).sum();
    int most = SketchSizes.mostHeld(problem);
    if (held <= most) {
      return;
    }
    List<Part> densest = new ArrayList<>(parts);
    densest.sort(
        Comparator.comparingDouble(
            part -> -part.rowsHeld() / (double) Math.max(1, part.rowsUsed())));
    for (Iterator<Part> next = densest.iterator(); next.hasNext() && held > (most + size) / 2.0; ) {
      Part part = next.next();
      held -= part.rowsHeld() - (double) size * (double) part.rowsUsed() / (double) problem.rows;
      again.add(part);
    }
  }
}
