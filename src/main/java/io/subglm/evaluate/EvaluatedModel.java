package io.subglm.evaluate;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.family.Glm;
import io.subglm.family.Link;
import io.subglm.family.RowDerivatives;
import io.subglm.formula.syntax.Schema;
import io.subglm.formula.syntax.Syntax;
import io.subglm.model.Model;
import io.subglm.model.Result;
import io.subglm.predict.PredictionPlan;
import io.subglm.predict.PredictionSummary;
import io.subglm.settings.Settings;
import io.subglm.table.ColumnNames;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the tasks need of one model. */
final class EvaluatedModel implements Evaluated {
  private static final long serialVersionUID = 1L;

  /** It gives η, and leaves the response alone. */
  final PredictionPlan plan;

  /** With any response, and with the weights where the table has them. */
  final Design design;

  final Glm glm;
  private final double dispersion;

  /** A column of the fit's prior weights that the table lacks. */
  private final @Nullable String absentWeight;

  /** Where the columns of the plan, and those of the design, stand in the scan's batches. */
  final int[] planPlaces;

  final int[] designPlaces;

  EvaluatedModel(
      Model model, Settings settings, Schema schema, ColumnList columns, boolean withResponse) {
    this(model, settings, schema, columns, withResponse, true);
  }

  private EvaluatedModel(
      Model model,
      Settings settings,
      Schema schema,
      ColumnList columns,
      boolean withResponse,
      boolean withWeights) {
    plan = PredictionPlan.ofLinearPredictor(model, settings);
    absentWeight = model.absentWeightColumn(schema::has).orElse(null);
    design = model.design(withResponse, withWeights && absentWeight == null);
    glm = plan.glm;
    dispersion = model.dispersion();
    planPlaces = columns.placesOf(plan.columns(), schema);
    designPlaces = columns.placesOf(design.frame().columns(), schema);
  }

  /** One that reads its predictors alone. */
  static EvaluatedModel unweighted(
      Model model, Settings settings, Schema schema, ColumnList columns) {
    return new EvaluatedModel(model, settings, schema, columns, false, false);
  }

  /** φ V(μ), where the information is slope² / V(μ). */
  double varianceOf(RowDerivatives terms) {
    return terms.information > 0
        ? dispersion * terms.mean.slope * terms.mean.slope / terms.information
        : 0;
  }

  @Override
  public Scorer newScorer() {
    return glm.isJoint() ? new JointScorer(this) : new ModelScorer(this);
  }

  @Override
  public PredictionSummary newSummary(Result saved) {
    return new PredictionSummary((Model) saved, plan, false);
  }

  @Override
  public List<String> target() {
    ModelFrame frame = design.frame();
    return IntStream.of(frame.response(), frame.weight())
        .filter(variable -> variable != ModelFrame.ABSENT)
        .mapToObj(variable -> ColumnNames.fold(frame.variables().get(variable).name()))
        .collect(Collectors.toList());
  }

  @Override
  public @Nullable String absentWeight() {
    return absentWeight;
  }

  @Override
  public boolean isBinomial() {
    return glm.family().isBinomial();
  }

  @Override
  public boolean hasPositiveMeans() {
    return glm.link() == Link.LOG || !glm.admits(-1);
  }

  @Override
  public boolean offsetIsExposure() {
    return glm.link() == Link.LOG && design.frame().offsetCount() > 0;
  }

  @Override
  public Map<Integer, Boolean> predictorColumns() {
    ModelFrame frame = design.frame();
    Map<Integer, Boolean> found = new LinkedHashMap<>();
    for (Variable variable : frame.variables().subList(0, frame.predictorCount())) {
      Syntax written = variable.expression();
      boolean levels =
          (written.isCall("factor") || written.isCall("as.factor"))
              && written.first().kind == Syntax.Kind.NAME;
      for (int column : frame.columnsOf(variable)) {
        found.merge(designPlaces[column], levels, Boolean::logicalOr);
      }
    }
    return found;
  }
}
