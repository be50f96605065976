package io.subglm.predict;

import io.subglm.design.encode.Design;
import io.subglm.error.InputException;
import io.subglm.family.Glm;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.linalg.Symmetric;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a {@link Predictor} needs of a model and of the options. Immutable. */
public final class PredictionPlan implements Scoring {
  private static final long serialVersionUID = 1L;

  /** Why a model.json alone cannot predict. */
  public static final String NO_EFFECTS =
      "a model with absorbed or random effects predicts only from its folder, which must hold its effects.csv";

  /** The values of --type. */
  enum Scale {
    RESPONSE,
    LINK
  }

  /** The values of --unseen. */
  enum Unseen {
    ERROR,
    EMPTY,
    REFERENCE
  }

  /** The names of a prediction's numbers, in the order of {@link Predictor#predict}. */
  private final List<String> outputs = new ArrayList<>(List.of("prediction"));

  final Glm glm;
  final Design design;

  /** The design with the response, where the table has that. */
  final @Nullable Design heldOut;

  /** A column of the fit's prior weights that the table lacks. */
  final @Nullable String absentWeight;

  final double[] beta;

  /** With zeros for coefficients that were not estimated. Absent where no error is wanted. */
  final @Nullable Symmetric covariance;

  /** The standard errors: zero for an aliased coefficient, and infinite for a separated one. */
  final double[] errors;

  /** Null where no effects are absorbed or random. */
  final @Nullable AbsorbedEffects effects;

  /** By absorbed factor, and then by random one: the number of its levels among the effects. */
  final int[] absorbedLevels;

  final Scale scale;
  final Unseen unseen;
  final long maxBadRows;
  final boolean withError;
  final boolean withInterval;
  final double criticalValue;

  /** {@code present} says whether the table to be scored has a column. */
  public PredictionPlan(Model model, Settings settings, Predicate<String> present) {
    glm = model.glm();
    design = model.design(false, false);
    absentWeight = model.absentWeightColumn(present).orElse(null);
    heldOut = heldOutDesign(model.design(true, absentWeight == null), design, present);
    beta = model.beta();
    scale = settings.choice(Option.TYPE, Scale.RESPONSE);
    unseen = settings.choice(Option.UNSEEN, Unseen.ERROR);
    maxBadRows = settings.count(Option.MAX_BAD_ROWS, 0, 0, RowTally.NO_LIMIT - 1);
    withError = settings.isOn(Option.SE_FIT);
    withInterval = settings.has(Option.INTERVAL);
    effects = model.effects().orElse(null);
    absorbedLevels = model.groups().levelCounts();
    if (absorbedLevels.length > 0 && (withError || withInterval)) {
      throw new InputException(
          (withError ? Option.SE_FIT : Option.INTERVAL).flag()
              + (model.groups().absorbed.isEmpty()
                  ? " does not go with random effects, whose covariance with the coefficients is not saved"
                  : " does not go with absorbed effects, whose errors are not estimated"));
    } else if (absorbedLevels.length > 0 && effects == null) {
      throw new InputException(NO_EFFECTS);
    }
    double level = settings.number(Option.INTERVAL, 0.5);
    if (level <= 0 || level >= 1) {
      throw settings.invalid(Option.INTERVAL, "a level between 0 and 1, such as 0.95");
    }
    criticalValue = withInterval ? model.criticalValue(level) : Double.NaN;
    errors = model.coefficients().stream().mapToDouble(PredictionPlan::errorOf).toArray();
    covariance = withError || withInterval ? covarianceOf(model) : null;
    outputs.addAll(withError ? List.of("std_error") : List.of());
    outputs.addAll(withInterval ? List.of("lower", "upper") : List.of());
  }

  /** A plan that gives η alone, and leaves the response unread. */
  public static PredictionPlan ofLinearPredictor(Model model, Settings settings) {
    Settings link =
        settings.with(Option.TYPE, "link").without(Option.SE_FIT).without(Option.INTERVAL);
    return new PredictionPlan(model, link, column -> false);
  }

  /** The whole design, where the table has the columns that it needs beyond the predictors'. */
  private static @Nullable Design heldOutDesign(
      Design whole, Design predictors, Predicate<String> present) {
    int needed = predictors.frame().columns().size();
    return whole.frame().columns().stream().skip(needed).map(Column::name).allMatch(present)
        ? whole
        : null;
  }

  private static double errorOf(Coefficient coefficient) {
    switch (coefficient.status()) {
      case ALIASED:
        return 0;
      case SEPARATED:
        return Double.POSITIVE_INFINITY;
      default:
        return coefficient.standardError();
    }
  }

  /** With zeros for coefficients that were not estimated. */
  public static Symmetric covarianceOf(Model model) {
    double[][] saved = model.covariance();
    Symmetric matrix = new Symmetric(saved.length);
    for (int j = 0; j < saved.length; j++) {
      for (int k = 0; k <= j; k++) {
        matrix.lowerRow(j)[k] = Double.isNaN(saved[j][k]) ? 0 : saved[j][k];
      }
    }
    return matrix;
  }

  @Override
  public Predictor scorer() {
    return new Predictor(this);
  }

  @Override
  public List<Column> columns() {
    return (heldOut == null ? design : heldOut).frame().columns();
  }

  @Override
  public List<String> outputs() {
    return List.copyOf(outputs);
  }
}
