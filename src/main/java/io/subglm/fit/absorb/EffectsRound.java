package io.subglm.fit.absorb;

import io.subglm.error.InputException;
import io.subglm.fit.inference.StoppingRule;
import io.subglm.fit.keyed.PackedLabels;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.LastRound;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.solve.LineSearch;
import io.subglm.fit.solve.Penalty;
import io.subglm.linalg.Vectors;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One round of a fit with absorbed effects: a read at one point, and the step to the next. It is
 * the solver's iteration with a read of the table for each evaluation. Immutable.
 */
final class EffectsRound implements Step<FitResult> {
  private static final long serialVersionUID = 1L;

  private final AbsorbedDesign layout;
  private final PackedLabels labels;
  private final List<String> cautions;

  /** This round reads at its trial. */
  private final LineSearch search;

  /** The one with which the search began. The columns' scales change as rows are left out. */
  private final Penalty penalty;

  /** Null where the rows or the columns have changed. */
  private final @Nullable BitSet aliased;

  private final int number;

  EffectsRound(AbsorbedDesign layout, PackedLabels labels, double[] start) {
    this(layout, labels, List.of(), LineSearch.at(start), Penalty.NONE, null, 1);
  }

  private EffectsRound(
      AbsorbedDesign layout,
      PackedLabels labels,
      List<String> cautions,
      LineSearch search,
      Penalty penalty,
      @Nullable BitSet aliased,
      int number) {
    this.layout = layout;
    this.labels = labels;
    this.cautions = cautions;
    this.search = search;
    this.penalty = penalty;
    this.aliased = aliased;
    this.number = number;
  }

  /** The first round has no step behind it, and no step changes a linear model's weights. */
  @Override
  public LevelScan scan() {
    boolean follows = number > 1 && !layout.problem.options.glm.isLinear();
    return new LevelScan(layout, search.trial(), follows ? search.step : null, number);
  }

  @Override
  public Gatherer<Outcome<FitResult>> conclusion() {
    return new LevelSums(layout).map(this::conclude);
  }

  private Outcome<FitResult> conclude(LevelSums sums) {
    Problem problem = layout.problem;
    Sums totals = sums.totals.sums;
    double[] point = search.trial();
    if (sums.totals.rowsUsed() == 0) {
      throw Pilot.noRows(sums.totals.tally);
    } else if (!search.accepts(totals.deviance, penalty.valueAt(layout.penalisedPartOf(point)))
        && !(Double.isFinite(totals.deviance) && sums.totals.movement.standsStill())) {
      return retreat();
    }
    boolean last = number >= layout.maxRounds();
    Direction direction = new Direction(sums, aliased, penaltyFor(sums), point);
    Penalty own = direction.tuned;
    Conclusion conclusion =
        new Conclusion(
            sums,
            direction,
            own,
            labels,
            new LastRound(number, scan().count(), sums.totals),
            cautions);
    double[] base = direction.withoutAliased(point);
    Direction.Scoring scoring =
        direction.scoring(own, base).filter(found -> direction.solved).orElse(null);
    if (scoring == null) {
      return conclusion.unfinished(
          point,
          "the equations of the absorbed effects could not be solved, so nothing is known of the estimate's error. The factors may be nearly tied to each other; absorb fewer of them.");
    }
    Optional<AbsorbedDesign> fewer =
        last
            ? Optional.empty()
            : layout.withoutOneSided(
                level -> sums.otherThan(0, level), level -> sums.otherThan(1, level));
    Movement movement = sums.totals.movement;
    if (fewer.isEmpty() && showsSeparation(movement, direction)) {
      return last || !problem.options.keyed.dropsSeparated
          ? conclusion.separated(
              point, search.step, aliased == null ? direction.aliased() : aliased)
          : withoutEscaping(point, movement.escaping);
    }
    BitSet cancelled = direction.cancelled();
    boolean settled = fewer.isEmpty() && cancelled.isEmpty();
    double[] step = direction.step(scoring, own, base);
    double[] target = Vectors.plus(base, 1, step);
    if (settled
        && StoppingRule.acceptsStep(
            problem,
            totals,
            sums.totals.rowsUsed(),
            scoring.decrement,
            scoring.deviance,
            movement.largestOfNext(scoring.decrement, totals))) {
      return conclusion.converged(base, step, scoring.deviance);
    } else if (problem
        .options
        .glm
        .likelihood()
        .objection(problem.ancillaryOf(target))
        .isPresent()) {
      return conclusion.atEdge(target);
    } else if (last) {
      return conclusion.unfinished(
          base,
          "the estimate was still moving. Raise --max-rounds"
              + (problem.options.glm.isLinear() ? "." : ", or try another --link."));
    }
    double[][] projection = direction.expected.projection;
    LineSearch next =
        LineSearch.from(
            Centres.recentred(base, cancelled, projection),
            Centres.recentred(step, cancelled, projection),
            totals,
            own.valueAt(layout.penalisedPartOf(base)));
    AbsorbedDesign centred =
        fewer.orElse(layout).with(layout.centres.plus(cancelled, projection, sums));
    return Outcome.goOn(
        new EffectsRound(
            centred,
            labels,
            cautions,
            next,
            own,
            settled ? direction.aliased() : null,
            number + 1));
  }

  /** Smoothing remembers its earlier tunings, unless the rows have changed since. */
  private Penalty penaltyFor(LevelSums sums) {
    return aliased != null && penalty.smoothing().isPresent()
        ? penalty
        : sums.totals.moments.scales().penalty(layout.problem.withRows(sums.totals.rowsUsed()), 1);
  }

  /**
   * Separated rows may also have taken a column's last digits with them. A penalty stops the
   * coefficients in the end, so under one only the effects can run off.
   */
  private boolean showsSeparation(Movement movement, Direction direction) {
    if (layout.problem.design.frame().isSmoothed()) {
      // A level's random effect may go on falling for a few rounds, but never for good.
      return movement.showsSeparation()
          && (!layout.isRandom()
              || IntStream.range(0, layout.problem.design.plainSize())
                  .anyMatch(j -> movement.concerns(j, search.step[j])));
    } else if (layout.problem.options.isPenalised()) {
      return movement.showsSeparation()
          && IntStream.range(0, layout.problem.design.size())
              .noneMatch(j -> movement.concerns(j, search.step[j]));
    }
    return movement.showsSeparation()
        || (movement.anyFalling && aliased != null && !aliased.equals(direction.aliased()));
  }

  private Outcome<FitResult> withoutEscaping(double[] point, long rows) {
    List<String> more = new ArrayList<>(cautions);
    more.add(
        String.format(
            Locale.ROOT,
            "Separation: %,d rows were left out, which only infinite estimates would fit.",
            rows));
    AbsorbedDesign fewer =
        layout.without(new EffectRows.Escaping(new EffectRows.At(layout, point), search.step));
    return Outcome.goOn(
        new EffectsRound(fewer, labels, more, LineSearch.at(point), penalty, null, number + 1));
  }

  /**
   * Halves a step that made the fit worse. When the rounds run out, the last good point is read
   * again.
   */
  private Outcome<FitResult> retreat() {
    if (Arrays.stream(search.step).allMatch(move -> move == 0)) {
      throw new InputException(
          "with absorbed effects, the levels' means give some rows no valid mean to start from; "
              + StoppingRule.remedyForNoMean(layout.problem.options.glm));
    }
    LineSearch shorter =
        search
            .halved()
            .filter(half -> number + 1 < layout.maxRounds())
            .orElse(LineSearch.at(search.base));
    return Outcome.goOn(
        new EffectsRound(layout, labels, cautions, shorter, penalty, aliased, number + 1));
  }
}
