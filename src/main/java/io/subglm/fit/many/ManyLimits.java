package io.subglm.fit.many;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.Limits;
import java.util.Arrays;
import java.util.Locale;

/** What keeps many fits within the memory that one may need. */
public final class ManyLimits {
  /** Their buffers then take a fifth of a task's usual heap of 1 GB. */
  static final int MODELS = 500;

  /** The most for models times coefficients. */
  private static final int COEFFICIENTS = 20_000;

  /** All models' matrices together may be as large as those of the largest single model. */
  private static final long MATRIX_ELEMENTS = (long) Limits.COEFFICIENTS * Limits.COEFFICIENTS;

  private ManyLimits() {}

  /** Refuses more models than can ever share a scan. */
  public static void checkCount(int models) {
    if (models > MODELS) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "there are %,d models, and at most %d can share their scans, whatever the memory. Fit them in several runs",
              models,
              MODELS));
    }
  }

  /** Refuses models that have these numbers of coefficients, or more. */
  static void check(double[] coefficients) {
    checkCount(coefficients.length);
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
}
