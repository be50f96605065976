package io.subglm.fit.many;

import io.subglm.error.InputException;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.SampleSizes;
import io.subglm.fit.round.ModelShape;
import io.subglm.formula.syntax.Limits;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.util.Arrays;
import java.util.Locale;

/** What keeps many fits within the memory that one may need. */
final class ManyLimits {
  /** A task's buffers take about 300 KB for each model. */
  static final int MODELS = 500;

  /** The most for models times coefficients. */
  private static final int COEFFICIENTS = 20_000;

  /** All models' matrices together may be as large as those of the largest single model. */
  private static final long MATRIX_ELEMENTS = (long) Limits.COEFFICIENTS * Limits.COEFFICIENTS;

  /**
   * All pilots meet in one reducer, which has room for this many of the largest default samples.
   */
  private static final int PILOTS_HELD = 3;

  /** The most rows that a plain fit's result keeps. */
  private static final int KEPT_ROWS = 20_000;

  private ManyLimits() {}

  /** Refuses models that have these numbers of coefficients, or more. */
  static void check(double[] coefficients) {
    if (coefficients.length > MODELS) {
      throw new InputException(
          "there are "
              + coefficients.length
              + " models, and at most "
              + MODELS
              + " can share their scans");
    }
    double total = Arrays.stream(coefficients).sum();
    double elements = Arrays.stream(coefficients).map(d -> d * d).sum();
    if (total > COEFFICIENTS || elements > MATRIX_ELEMENTS) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%d models with %,.0f coefficients in all would not fit in memory: models times"
                  + " coefficients may be %,d, and models times their square %,d. Fit them in several runs",
              coefficients.length,
              total,
              COEFFICIENTS,
              MATRIX_ELEMENTS));
    }
  }

  /**
   * The settings with smaller samples, where the user left them open and there are many models.
   * {@code pilotSize} is the one that the model would have alone.
   */
  static Settings sharingMemory(FitOptions options, ModelShape shape, int pilotSize, int models) {
    int most = SampleSizes.most(shape.width);
    int share =
        (int)
            Math.max(
                PILOTS_HELD * most / (double) models,
                SampleSizes.ROWS_PER_COEFFICIENT * shape.coefficients);
    Settings settings = options.settings;
    if (options.pilotSize == FitOptions.CHOSEN && share < pilotSize) {
      settings = settings.with(Option.PILOT_SIZE, share);
    }
    int kept = options.selection.refits() ? most : Math.min(most, KEPT_ROWS);
    if (options.sampleSize == FitOptions.CHOSEN && 2 * share < kept) {
      settings = settings.with(Option.SAMPLE_SIZE, 2 * share);
    }
    return settings;
  }
}
