package io.subglm.fit.absorb;

import io.subglm.fit.cluster.SandwichStep;
import io.subglm.fit.inference.Diagnosis;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.fit.keyed.PackedLabels;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.KeyedFindings;
import io.subglm.fit.round.LastRound;
import io.subglm.fit.round.RandomEffects;
import io.subglm.fit.round.Warnings;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.Identification;
import io.subglm.fit.solve.Penalty;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Vectors;
import io.subglm.settings.Words;
import io.subglm.step.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes the result of a fit with absorbed effects from its last round. */
final class Conclusion {

  private final LevelSums sums;
  private final AbsorbedDesign layout;
  private final Problem problem;
  private final Direction direction;
  private final Penalty penalty;
  private final PackedLabels labels;
  private final LastRound last;
  private final Diagnosis diagnosis;

  Conclusion(
      LevelSums sums,
      Direction direction,
      Penalty penalty,
      PackedLabels labels,
      LastRound last,
      List<String> cautions) {
    this.sums = sums;
    layout = sums.layout;
    problem = layout.problem;
    this.direction = direction;
    this.penalty = penalty;
    this.labels = labels;
    this.last = last;
    diagnosis = Diagnosis.NONE.warning(cautions);
  }

  /** The sums were taken before the last step, which leaves this deviance. */
  Outcome<FitResult> converged(double[] base, double[] step, double deviance) {
    Sums totals = direction.expected.profiled.movedBy(layout.betaOf(step), problem.options.glm);
    totals.pearson += problem.options.glm.isLinear() ? deviance - totals.deviance : 0;
    totals.deviance = deviance;
    double[] point = Vectors.plus(base, 1, step);
    FitResult result = result(point, totals, diagnosis);
    return problem.keepsSketch() && result.diagnosis.converged()
        ? RestrictedFits.after(result, sums, direction, base)
        : withErrors(result, point);
  }

  /** At ancillary parameters to which the likelihood objects. */
  Outcome<FitResult> atEdge(double[] point) {
    return withErrors(result(point, direction.expected.profiled, diagnosis), point);
  }

  Outcome<FitResult> unfinished(double[] point, String reason) {
    return withErrors(
        result(point, direction.expected.profiled, diagnosis.failingAfter(last.number, reason)),
        point);
  }

  /** {@code step} has led to the point, and moved nothing but separated rows. */
  Outcome<FitResult> separated(double[] point, double[] step, BitSet aliased) {
    IntPredicate concerned = j -> !aliased.get(j) && sums.totals.movement.concerns(j, step[j]);
    List<String> names =
        IntStream.range(0, problem.design.size())
            .filter(concerned)
            .mapToObj(problem.design.names()::get)
            .collect(Collectors.toList());
    Diagnosis failed =
        diagnosis.failing(
            "Separation: some rows can be fitted perfectly, so no finite estimate exists for "
                + (names.isEmpty() ? "some absorbed effects" : Words.listed(names))
                + ". Drop the terms concerned, or leave the rows out with --separation drop.");
    return withErrors(result(point, direction.expected.profiled, failed, concerned), point);
  }

  private FitResult result(double[] point, Sums profiled, Diagnosis verdict) {
    return result(point, profiled, verdict, j -> false);
  }

  /** The sums are those of a model whose columns are the residuals from the effects. */
  private FitResult result(
      double[] point, Sums profiled, Diagnosis verdict, IntPredicate separated) {
    double[] beta = layout.betaOf(point);
    Connections connections = new Connections(sums);
    Cholesky factor =
        direction.factorise(penalty.addedTo(profiled, beta).get(Part.CURVATURE), Penalty.NONE);
    Estimate estimate =
        Estimate.ofAllRows(
                problem,
                beta,
                profiled.withCurvatureOf(sums.totals.sums),
                penalty,
                Identification.ofAliases(factor, problem),
                sums.totals.rowsUsed(),
                connections.rank())
            .withSeparated(separated);
    KeyedFindings keyed =
        layout.isRandom()
            ? KeyedFindings.NONE.withRandom(
                estimate,
                List.of(
                    RandomEffects.afterColumns(
                        estimate, layout.randomTerm(), point, layout.index, labels)),
                direction.expected.projection)
            : keyed(point, connections).withRandom(estimate);
    return new FitResult(
            last, estimate, Warnings.added(verdict, estimate, last.kind, sums.totals.tally))
        .with(keyed)
        .warning(cautions(connections, keyed));
  }

  /** Robust and clustered errors take each x less its weighted projection on the effects. */
  private Outcome<FitResult> withErrors(FitResult result, double[] point) {
    if (!problem.options.reportsSandwich()) {
      return Outcome.done(result);
    }
    BitSet all = new BitSet();
    all.set(0, problem.design.size());
    double[][] projection = direction.expected.projection;
    AbsorbedDesign within = layout.with(layout.centres.plus(all, projection, sums));
    return Outcome.goOn(
        new SandwichStep(
            result, new EffectRows.At(within, Centres.recentred(point, all, projection))));
  }

  private KeyedFindings keyed(double[] point, Connections connections) {
    Map<String, Long> absorbed = new LinkedHashMap<>();
    Map<String, Long> dropped = new LinkedHashMap<>();
    AbsorbedEffects finite = new AbsorbedEffects();
    PackedLabels named = new PackedLabels();
    double[] effects = layout.centres.uncentred(point, layout);
    connections.normalise(effects);

    for (int factor = 0; factor < layout.factors(); factor++) {
      for (int level = layout.starts[factor]; level < layout.starts[factor + 1]; level++) {
        if (sums.hasRows(level)) {
          finite.add(layout.index.key(level), effects[level]);
          named.add(labels.get(level));
        }
      }
      String name = layout.problem.design.frame().absorbed().get(factor).toString();
      long kept = connections.levelsOf(factor);
      absorbed.put(name, kept);
      dropped.put(name, layout.starts[factor + 1] - layout.starts[factor] - kept);
    }
    for (int[] parts : connections.partitions()) {
      finite.partitions.add(
          IntStream.range(0, parts.length)
              .filter(sums::hasRows)
              .map(level -> parts[level])
              .toArray());
    }
    return new KeyedFindings(Map.of(), absorbed, dropped, finite, named);
  }

  private List<String> cautions(Connections connections, KeyedFindings keyed) {
    List<String> cautions = new ArrayList<>();
    List<String> dropped = new ArrayList<>();
    keyed.droppedLevels.forEach(
        (name, count) -> {
          if (count > 0) {
            dropped.add(String.format(Locale.ROOT, "%,d of %s", count, name));
          }
        });
    if (!dropped.isEmpty()) {
      cautions.add(
          "Levels that can have no finite effect were dropped with their rows: "
              + Words.listed(dropped)
              + ".");
    }
    int parts = keyed.effects.partitions.stream().flatMapToInt(Arrays::stream).max().orElse(1);
    if (parts > 1) {
      cautions.add(
          (layout.factors() == 2 ? "The absorbed levels" : "The levels of two absorbed factors")
              + " fall into "
              + parts
              + AbsorbedEffects.UNCONNECTED
              + " Effects can be compared, and rows predicted, only within a part.");
    }
    if (!connections.isRankExact()) {
      cautions.add(
          "With so many levels in three or more factors, only ties between two factors are counted, so the residual degrees of freedom may be too few.");
    }
    return cautions;
  }
}
