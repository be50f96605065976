package io.subglm.fit.problem;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.Serializable;
import java.util.List;

/** The options that ask for further fits beside the model's own: tests of terms, or a penalty. */
public final class SelectionOptions implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A task holds a matrix for each fold. */
  private static final int MAX_FOLDS = 100;

  /** With two folds, the error of their mean would rest on one degree of freedom. */
  public static final int MIN_FOLDS = 3;

  public final boolean anova;
  public final boolean penalises;
  public final boolean crossValidates;

  /** NaN unless the user has given a number. */
  public final double lambda;

  /** The lasso's share of the penalty. */
  public final double alpha;

  public final int folds;

  SelectionOptions(Settings settings, Method method) {
    anova = settings.isOn(Option.ANOVA);
    penalises = settings.has(Option.LAMBDA);
    crossValidates = settings.text(Option.LAMBDA, "").strip().equalsIgnoreCase("cv");
    lambda = penalises && !crossValidates ? lambdaOf(settings) : Double.NaN;
    alpha = settings.number(Option.ALPHA, 1);
    folds = (int) settings.count(Option.FOLDS, 10, MIN_FOLDS, MAX_FOLDS);
    if (alpha < 0 || alpha > 1) {
      throw settings.invalid(Option.ALPHA, "from 0 to 1");
    }
    refuse(!penalises && settings.has(Option.ALPHA), "--alpha needs --lambda");
    for (Option option : List.of(Option.FOLDS, Option.FOLD_COLUMN)) {
      refuse(!crossValidates && settings.has(option), option.flag() + " needs --lambda cv");
    }
    refuse(
        anova && (penalises || settings.number(Option.RIDGE, 0) > 0),
        "--anova does not go with "
            + (penalises ? "--lambda" : "--ridge")
            + ": a penalised fit has no likelihood-ratio test");
    refuse(
        refits() && !method.takesTolerance,
        (anova ? Option.ANOVA : Option.LAMBDA).flag()
            + " needs --method anchored, whose sums cover all rows");
    refuse(
        penalises && settings.has(Option.SE),
        "--se does not go with --lambda: penalised coefficients have no standard errors");
  }

  private static double lambdaOf(Settings settings) {
    String wanted = "cv or a number above zero";
    double value;
    try {
      value = settings.number(Option.LAMBDA, 0);
    } catch (InputException e) {
      throw new InputException(
          String.valueOf(settings.invalid(Option.LAMBDA, wanted).getMessage()), e);
    }
    if (value <= 0) {
      throw settings.invalid(Option.LAMBDA, wanted);
    }
    return value;
  }

  static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw new InputException(message);
    }
  }

  /** Whether any of them is asked for. */
  public boolean refits() {
    return anova || penalises;
  }
}
