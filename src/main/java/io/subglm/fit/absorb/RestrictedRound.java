package io.subglm.fit.absorb;

import io.subglm.fit.inference.Estimate;
import io.subglm.fit.inference.StoppingRule;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.solve.Constraint;
import io.subglm.fit.solve.LineSearch;
import io.subglm.fit.solve.Penalty;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import java.util.BitSet;
import java.util.Optional;

/**
 * One round of the fit without a term, which has effects of its own. Its result is its deviance, or
 * NaN.
 */
final class RestrictedRound implements Step<Double> {
  private static final long serialVersionUID = 1L;

  private final AbsorbedDesign layout;
  private final Estimate full;
  private final Constraint constraint;
  private final BitSet aliased;
  private final LineSearch search;

  /** Whether the search began at a point that meets the constraint, which the full fit does not. */
  private final boolean restricted;

  private final int number;

  private RestrictedRound(
      AbsorbedDesign layout,
      Estimate full,
      Constraint constraint,
      BitSet aliased,
      LineSearch search,
      boolean restricted,
      int number) {
    this.layout = layout;
    this.full = full;
    this.constraint = constraint;
    this.aliased = aliased;
    this.search = search;
    this.restricted = restricted;
    this.number = number;
  }

  /**
   * From the full fit's last round, which read at this point. For a linear model that is enough.
   */
  static Outcome<Double> begin(
      AbsorbedDesign layout,
      Estimate full,
      Constraint constraint,
      Direction direction,
      double[] point) {
    Direction.Scoring scoring = direction.scoring(constraint, point).orElse(null);
    if (scoring == null || layout.problem.options.glm.isLinear()) {
      return Outcome.done(scoring == null ? Double.NaN : scoring.deviance);
    }
    LineSearch search = LineSearch.anyValid(point, direction.expected.wholeStep(scoring.step));
    return Outcome.goOn(
        new RestrictedRound(layout, full, constraint, direction.aliased(), search, false, 1));
  }

  @Override
  public Scan scan() {
    return new LevelScan(layout, search.trial(), null, number);
  }

  @Override
  public Gatherer<Outcome<Double>> conclusion() {
    return new LevelSums(layout).map(this::conclude);
  }

  private Outcome<Double> conclude(LevelSums sums) {
    Sums totals = sums.totals.sums;
    if (!search.accepts(totals.deviance, 0)) {
      return next(search.halved(), restricted);
    }
    double[] point = search.trial();
    Direction direction = new Direction(sums, aliased, Penalty.NONE, point);
    Direction.Scoring scoring =
        direction.scoring(constraint, point).filter(found -> direction.solved).orElse(null);
    boolean meets = restricted || search.isWhole();
    if (scoring == null) {
      return Outcome.done(Double.NaN);
    } else if (meets
        && scoring.decrement
            <= new StoppingRule(full).lastStepOfTest(scoring.deviance - full.totals.deviance)
                + totals.rounding()) {
      return Outcome.done(scoring.deviance);
    }
    double[] step = direction.step(scoring, constraint, point);
    return next(
        Optional.of(
            meets ? LineSearch.from(point, step, totals, 0) : LineSearch.anyValid(point, step)),
        meets);
  }

  private Outcome<Double> next(Optional<LineSearch> further, boolean meets) {
    return further.isEmpty() || number >= layout.maxRounds()
        ? Outcome.done(Double.NaN)
        : Outcome.goOn(
            new RestrictedRound(
                layout, full, constraint, aliased, further.get(), meets, number + 1));
  }
}
