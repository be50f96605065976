package io.subglm.fit.absorb;

import io.subglm.error.InputException;
import io.subglm.fit.accumulate.Sums;
import io.subglm.fit.keyed.PackedLabels;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.round.Combination;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.settings.Option;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One round of a fit with absorbed effects: a read at one point, and the step to the next. */
final class NewtonStep implements Step<FitResult> {
  private static final long serialVersionUID = 1L;

  /** Separation takes about 20 rounds to show, so the usual default of --max-rounds is too low. */
  private static final int MAX_ROUNDS = 40;

  /** The last step, in standard errors, is at most this share of --tolerance, as errors must be. */
  private static final double LAST_STEP = 0.2;

  /** After a step of this squared length in standard errors, only separated rows still move. */
  private static final double AT_REST = 1e-5;

  /** A deviance may rise by this share through rounding. */
  private static final double NOISE = 1e-10;

  /**
   * A linear model's first deviance loses too many digits if the step leaves less than this share.
   */
  private static final double CANCELLED = 1e-6;

  /** An α = 1/θ that has fallen this far is on its way to zero. */
  private static final double LEAST_ALPHA = 1e-7;

  private final Layout layout;
  private final PackedLabels labels;
  private final List<String> cautions = new ArrayList<>();

  /** This round reads at base + step. */
  private Point base;

  private Point step;
  private double baseDeviance = Double.POSITIVE_INFINITY;
  private boolean atRest;
  private @Nullable BitSet aliased;
  private int round = 1;

  NewtonStep(Layout layout, PackedLabels labels, Point start) {
    this.layout = layout;
    this.labels = labels;
    base = start;
    step = start.zero();
  }

  @Override
  public Scan scan() {
    return new LevelScan(layout, base.plus(1, step), step, round);
  }

  @Override
  public Gatherer<Outcome<FitResult>> conclusion() {
    LevelSums sums = new LevelSums(layout);
    return new Gatherer<>() {
      @Override
      public void accept(Object share) {
        sums.add((LevelScan.Share) share);
      }

      @Override
      public Outcome<FitResult> finish() {
        return conclude(sums);
      }
    };
  }

  private boolean isLast() {
    FitOptions options = layout.problem.options;
    return round >= (options.settings.has(Option.MAX_ROUNDS) ? options.maxRounds : MAX_ROUNDS);
  }

  private Outcome<FitResult> conclude(LevelSums sums) {
    Sums totals = sums.totals.sums;
    if (sums.totals.rowsUsed() == 0) {
      throw Pilot.noRows(sums.totals.tally);
    } else if (!(totals.deviance
        <= baseDeviance + NOISE * Math.abs(baseDeviance) + Sums.ROUNDING * totals.signal)) {
      return retreat();
    }
    Point point = base.plus(1, step);
    Direction direction = new Direction(sums, aliased);
    Conclusion conclusion =
        new Conclusion(
            sums, direction, labels, round, new LevelScan(layout, point, step, round).count());
    cautions.forEach(conclusion.diagnosis::caution);
    BitSet known = aliased;
    boolean separated =
        sums.totals.escaping > 0
            && (atRest || (known != null && !known.equals(direction.skipped())));
    if (separated && (isLast() || !layout.problem.options.groups.dropsSeparated)) {
      return conclusion.separated(point, step, known == null ? direction.skipped() : known);
    }
    boolean dropped =
        !isLast()
            && layout.dropOneSided(
                level -> sums.otherThan(0, level), level -> sums.otherThan(1, level));
    if (separated) {
      cautions.add(
          String.format(
              Locale.ROOT,
              "Separation: %,d rows were left out, which only infinite estimates would fit.",
              sums.totals.escaping));
      // The rows of levels that were dropped just now are not among them any more.
      layout.leaveOut(new EffectRows.Escaping(layout, point, step));
    }
    base = direction.withoutAliased(point);
    step = separated ? point.zero() : direction.stepFrom(base);
    double dispersion =
        layout.problem.options.glm.estimatesDispersion()
            ? totals.pearson / (double) sums.totals.rowsUsed()
            : 1;
    if (!dropped && !separated && isDone(sums, direction, dispersion)) {
      return conclusion.converged(base.plus(1, step));
    } else if (layout.problem.options.glm.estimatesTheta()
        && base.beta[base.beta.length - 1] < LEAST_ALPHA) {
      return conclusion.failed(base, Combination.NO_OVERDISPERSION);
    } else if (isLast()) {
      return conclusion.failed(
          base,
          String.format(
              Locale.ROOT,
              "No convergence after %d %s: the estimate may be %.2g standard errors from the full-data fit, or some effect is infinite. Raise --max-rounds, or try another --link.",
              round,
              round == 1 ? "round" : "rounds",
              Math.sqrt(direction.decrement / dispersion)));
    }
    aliased = dropped || separated ? null : direction.skipped();
    atRest = !dropped && !separated && direction.decrement <= AT_REST * dispersion;
    baseDeviance = separated ? Double.POSITIVE_INFINITY : totals.deviance;
    round++;
    return Outcome.goOn(this);
  }

  private boolean isDone(LevelSums sums, Direction direction, double dispersion) {
    Sums totals = sums.totals.sums;
    FitOptions options = layout.problem.options;
    double length = LAST_STEP * options.tolerance;
    boolean exact =
        options.glm.isLinear() && direction.decrement < (1 - CANCELLED) * totals.deviance;
    boolean near =
        direction.decrement <= length * length * dispersion + Sums.ROUNDING * totals.signal;
    // The first round has no step behind it that would show a separated row.
    return direction.expected.isSolved()
        && sums.totals.escaping == 0
        && (exact || (near && (round > 1 || options.glm.isLinear())));
  }

  /**
   * Halves a step that made the fit worse. When the rounds run out, the last good point is read
   * again.
   */
  private Outcome<FitResult> retreat() {
    if (Double.isInfinite(baseDeviance)) {
      throw new InputException(
          "with absorbed effects, the levels' means give some rows no valid mean to start from; try another --link");
    }
    round++;
    step = step.zero().plus(isLast() ? 0 : 0.5, step);
    baseDeviance = isLast() ? Double.POSITIVE_INFINITY : baseDeviance;
    atRest = false;
    return Outcome.goOn(this);
  }
}
