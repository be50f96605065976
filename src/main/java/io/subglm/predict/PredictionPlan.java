package io.subglm.predict;

import io.subglm.design.encode.Design;
import io.subglm.error.InputException;
import io.subglm.family.Family;
import io.subglm.family.Glm;
import io.subglm.family.Outcomes;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a {@link Predictor} needs of a model and of the options. Immutable. */
public final class PredictionPlan implements Scoring {
  private static final long serialVersionUID = 1L;

  /** Why a model.json alone cannot predict. */
  public static final String NO_EFFECTS =
      "a model with absorbed or random effects predicts only from its folder, which must hold its effects.csv";

  /** The values of --unseen. */
  enum Unseen {
    ERROR,
    EMPTY,
    REFERENCE
  }

  /** The names of a prediction's numbers, in the order of {@link Predictor#predict}. */
  private final List<String> outputs = new ArrayList<>();

  /** The classes that get outputs, and the place among them of each of the model's own. */
  private final List<String> labels = new ArrayList<>();

  private final int[] placesOfClasses;

  /** Settled for the design. */
  public final Glm glm;

  final Design design;

  /** The design with the response, where the table has that. */
  final @Nullable Design heldOut;

  /** A column of the fit's prior weights that the table lacks. */
  final @Nullable String absentWeight;

  /** It has the covariance only where an error is wanted. */
  final Parameters parameters;

  /** Null where no effects are absorbed or random. */
  final @Nullable AbsorbedEffects effects;

  /** By absorbed factor, and then by random one: the number of its levels among the effects. */
  final int[] absorbedLevels;

  /** Null where no effects are random. */
  final @Nullable RandomPart random;

  final Outcomes.Type type;
  final Unseen unseen;
  final long maxBadRows;
  final boolean withError;
  final boolean withInterval;
  final double criticalValue;

  /** {@code present} says whether the table to be scored has a column. */
  public PredictionPlan(Model model, Settings settings, Predicate<String> present) {
    this(
        model,
        settings,
        present,
        model.glm().family().hasClasses() ? model.responseLevels() : List.of());
  }

  /** For one of the models of --by, whose groups have these classes among them. */
  public PredictionPlan(
      Model model, Settings settings, Predicate<String> present, List<String> classes) {
    design = model.design(false, false);
    absentWeight = model.absentWeightColumn(present).orElse(null);
    heldOut = heldOutDesign(model.design(true, absentWeight == null), design, present);
    type = Outcomes.Type.of(settings, model.glm());
    unseen = settings.choice(Option.UNSEEN, Unseen.ERROR);
    maxBadRows = settings.count(Option.MAX_BAD_ROWS, 0, 0, RowTally.NO_LIMIT - 1);
    withError = settings.isOn(Option.SE_FIT);
    withInterval = settings.has(Option.INTERVAL);
    effects = model.effects().orElse(null);
    absorbedLevels = model.groups().levelCounts();
    if (!givesErrors(model) && (withError || withInterval)) {
      throw new InputException(
          (withError ? Option.SE_FIT : Option.INTERVAL).flag()
              + (model.groups().absorbed.isEmpty()
                  ? " does not go with random effects of so many levels, whose covariance is too large to save"
                  : " does not go with absorbed effects, whose errors are not estimated"));
    } else if (absorbedLevels.length > 0 && effects == null) {
      throw new InputException(NO_EFFECTS);
    }

    double level = settings.number(Option.INTERVAL, 0.5);
    if (level <= 0 || level >= 1) {
      throw settings.invalid(Option.INTERVAL, "a level between 0 and 1, such as 0.95");
    }
    criticalValue = withInterval ? model.criticalValue(level) : Double.NaN;
    parameters = new Parameters(model, design, withError || withInterval);
    glm = parameters.glm;
    random =
        effects == null || model.groups().random.isEmpty()
            ? null
            : new RandomPart(
                model,
                design.frame(),
                parameters,
                withError || withInterval,
                omitsIntercept() ? 1 : 0);
    placesOfClasses = model.responseLevels().stream().mapToInt(classes::indexOf).toArray();
    nameOutputs(classes);
  }

  /** An ordinal model's intercept is no part of the x'β that --type link gives. */
  boolean omitsIntercept() {
    return glm.family() == Family.ORDINAL && type == Outcomes.Type.LINK;
  }

  /** Whether the model has saved all that the error of a prediction needs. */
  static boolean givesErrors(Model model) {
    return !model.groups().hasEffects() || !model.smooths().randomCovariance.isEmpty();
  }

  private void nameOutputs(List<String> classes) {
    List<String> suffixes = classes.stream().map(label -> "_" + label).collect(Collectors.toList());
    if (type == Outcomes.Type.RESPONSE && !classes.isEmpty()) {
      labels.addAll(classes);
      outputs.add("prediction");
    } else if (glm.family() != Family.MULTINOMIAL) {
      suffixes = List.of("");
    } else if (classes.size() > placesOfClasses.length) {
      throw new InputException(
          "--type link needs the same classes in every group, and some group lacks one; predict the probabilities");
    } else {
      suffixes.remove(0);
    }
    List<String> kinds = new ArrayList<>(List.of("prediction"));
    kinds.addAll(withError ? List.of("std_error") : List.of());
    kinds.addAll(withInterval ? List.of("lower", "upper") : List.of());
    for (String kind : kinds) {
      suffixes.forEach(suffix -> outputs.add(kind + suffix));
    }
  }

  /** The numbers that each outcome gets: itself, and any error and ends. */
  int kinds() {
    return 1 + (withError ? 1 : 0) + (withInterval ? 2 : 0);
  }

  boolean needsErrors() {
    return withError || withInterval;
  }

  int placeOfClass(int own) {
    return placesOfClasses[own];
  }

  @Override
  public List<String> labels() {
    return Collections.unmodifiableList(labels);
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
