package io.subglm.fit.problem;

import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.family.Family;
import io.subglm.family.Glm;
import io.subglm.formula.smooth.RandomFactor;
import io.subglm.sampling.importance.Cap;
import io.subglm.sampling.importance.Criterion;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The statistical options of a fit, checked and with their defaults. */
public final class FitOptions implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The value of a size that the user left to be chosen. */
  public static final int CHOSEN = 0;

  public static final long DEFAULT_SEED = 20220101;

  /** Four times this many rows must still be counted by an int. */
  public static final int MAX_SAMPLE = 100_000_000;

  /** Each block gets every task's sums, so the shuffle grows with their product. */
  static final int MAX_BLOCKS = 1024;

  /** The values of --se. */
  private enum Errors {
    MODEL,
    ROBUST
  }

  public final Settings settings;
  public final Glm glm;
  public final Method method;
  public final Criterion criterion;
  public final Cap cap;
  public final Algorithm algorithm;
  public final Chunking chunking;
  public final boolean robust;
  public final double ridge;
  public final double shrinkage;
  public final double tolerance;
  public final int pilotSize;
  public final int sampleSize;
  public final int blocks;
  public final int maxRounds;
  public final long maxBadRows;
  public final long seed;
  public final SelectionOptions selection;
  public final KeyedOptions keyed;
  public final MonotoneTerms monotone;

  public FitOptions(Settings settings) {
    this(settings, Glm.of(settings));
  }

  private FitOptions(Settings settings, Glm glm) {
    this.settings = settings;
    this.glm = glm;
    method = settings.choice(Option.METHOD, Method.ANCHORED);
    criterion = settings.choice(Option.CRITERION, method.defaultCriterion);
    cap = settings.choice(Option.CAP, Cap.NONE);
    algorithm = settings.choice(Option.ALGORITHM, Algorithm.COMBINED);
    selection = new SelectionOptions(settings, method);
    robust =
        settings.choice(
                Option.SE,
                glm.family() == Family.MEAN_ONLY && !selection.penalises
                    ? Errors.ROBUST
                    : Errors.MODEL)
            == Errors.ROBUST;
    chunking = settings.choice(Option.CHUNKS, Chunking.AUTO);
    ridge = settings.number(Option.RIDGE, 0);
    shrinkage = settings.number(Option.SHRINKAGE, 0.2);
    tolerance = settings.number(Option.TOLERANCE, 0.05);
    pilotSize = (int) settings.count(Option.PILOT_SIZE, CHOSEN, 1, MAX_SAMPLE);
    sampleSize = (int) settings.count(Option.SAMPLE_SIZE, CHOSEN, 1, MAX_SAMPLE);
    blocks = (int) settings.count(Option.BLOCKS, CHOSEN, 1, MAX_BLOCKS);
    maxRounds = (int) settings.count(Option.MAX_ROUNDS, 12, 1, 1000);
    maxBadRows = settings.count(Option.MAX_BAD_ROWS, 0, 0, RowTally.NO_LIMIT - 1);
    seed = seedOf(settings);

    keyed = new KeyedOptions(settings, method, selection.crossValidates);
    monotone = new MonotoneTerms(settings);

    checkFamily();
    if (ridge < 0) {
      throw settings.invalid(Option.RIDGE, "zero or more");
    } else if (shrinkage <= 0 || shrinkage > 1) {
      throw settings.invalid(Option.SHRINKAGE, "above 0 and at most 1");
    } else if (tolerance <= 0) {
      throw settings.invalid(Option.TOLERANCE, "above zero");
    } else if (!method.takesTolerance && settings.has(Option.TOLERANCE)) {
      throw new InputException("only --method anchored can promise a --tolerance");
    } else if (chunking == Chunking.ALWAYS && (!method.takesTolerance || cap == Cap.EXACT)) {
      throw new InputException("--chunks always needs --method anchored, without --cap exact");
    } else if (!method.takesAlgorithm && algorithm != Algorithm.COMBINED) {
      throw new InputException(
          "--algorithm " + Words.of(algorithm) + " needs --method paper or weighted");
    } else if (algorithm == Algorithm.POOLED && blocks > 1) {
      throw new InputException("--algorithm pooled makes one fit, so --blocks must be 1");
    } else if (algorithm == Algorithm.BLOCK_PILOTS && cap == Cap.EXACT) {
      throw new InputException("--algorithm block-pilots takes --cap none or quantile, not exact");
    }
  }

  /** Refuses what a frame's smooths and random effects, or the monotone terms, cannot go with. */
  public void checkFor(ModelFrame frame) {
    boolean constrains = !monotone.signsIn(frame).isEmpty();
    if (!constrains && !frame.isSmoothed()) {
      return;
    }
    String what =
        frame.isSmoothed() ? "smooths and random effects" : "--increasing and --decreasing";
    if (!method.takesTolerance) {
      throw new InputException(what + " need --method anchored, whose sums cover all rows");
    }
    SelectionOptions.refuse(
        selection.penalises,
        "--lambda does not go with " + what + ": the elastic net is a penalty of its own");
    SelectionOptions.refuse(
        keyed.dropsSeparated,
        "--separation drop does not go with " + what + ", which hold some separated rows back");
    SelectionOptions.refuse(
        ridge > 0 && frame.isSmoothed(),
        "--ridge does not go with " + what + ", whose own penalties are chosen by the fit");
    SelectionOptions.refuse(
        selection.anova && constrains,
        "--anova does not go with --increasing and --decreasing: under them a test is not χ²");
    SelectionOptions.refuse(
        reportsSandwich() && !frame.random().isEmpty(),
        "robust and clustered errors do not go with random effects, whose own errors allow for the groups; use --se model");
    SelectionOptions.refuse(
        constrains && glm.isJoint() && glm.family() != Family.ORDINAL,
        "--increasing and --decreasing do not go with "
            + glm.jointOption()
            + ", where a column has several effects");
    SelectionOptions.refuse(
        glm.estimatesPower()
            && DoubleStream.concat(
                    frame.smooths().values().stream()
                        .flatMapToDouble(smooth -> Arrays.stream(smooth.term.givenParameters())),
                    frame.random().stream().mapToDouble(RandomFactor::givenParameter))
                .anyMatch(given -> !Double.isNaN(given)),
        "a smooth's sp needs --var-power, since the power sets the scale of the deviance that is penalised");
  }

  private void checkFamily() {
    if (glm.isJoint() && keyed.dropsSeparated) {
      throw new InputException(
          "--separation drop does not go with "
              + glm.jointOption()
              + ": a row that is fitted perfectly in one respect still counts in the others. Merge the levels or classes concerned, or add --ridge 1");
    } else if (glm.estimatesPower() && isPenalised()) {
      throw new InputException(
          (selection.penalises ? Option.LAMBDA : Option.RIDGE).flag()
              + " needs --var-power, since the power sets the scale of the deviance that is penalised. A fit without a penalty estimates it");
    }
  }

  /** Refuses what a formula with a bar cannot go with. */
  public void checkForAbsorbing() {
    if (glm.isJoint() || glm.estimatesPower()) {
      throw new InputException(
          "absorbed effects (the factors after '|') "
              + (glm.isJoint()
                  ? "do not go with " + glm.jointOption() + "; write them as terms"
                  : "need --var-power; a fit without them estimates it"));
    }
    keyed.checkForAbsorbing();
  }

  /** These options with their family as a pilot or a design has settled it. */
  @SuppressWarnings("ReferenceEquality") // It only spares a copy.
  FitOptions with(Glm settled) {
    return settled == glm ? this : new FitOptions(settings, settled);
  }

  /** Whether the standard errors are robust or clustered ones. */
  public boolean reportsSandwich() {
    return robust || reportsClusteredErrors();
  }

  /** Under the elastic net there are no errors, and clusters serve only as folds. */
  public boolean reportsClusteredErrors() {
    return keyed.clusters && !selection.penalises;
  }

  /** Whether further rounds may follow, so that a pilot only has to anchor the first. */
  public boolean promisesTolerance() {
    return method.takesTolerance;
  }

  /** Whether a penalty keeps the coefficients finite. */
  public boolean isPenalised() {
    return ridge > 0 || selection.penalises;
  }

  public static long seedOf(Settings settings) {
    return settings.count(Option.SEED, DEFAULT_SEED, Long.MIN_VALUE, Long.MAX_VALUE);
  }
}
