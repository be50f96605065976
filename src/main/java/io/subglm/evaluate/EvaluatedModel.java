package io.subglm.evaluate;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.family.Glm;
import io.subglm.family.Link;
import io.subglm.formula.syntax.Schema;
import io.subglm.formula.syntax.Syntax;
import io.subglm.model.Model;
import io.subglm.predict.PredictionPlan;
import io.subglm.settings.Settings;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the tasks need of one model. */
final class EvaluatedModel implements Serializable {
  private static final long serialVersionUID = 1L;

  /** It gives η, and leaves the response alone. */
  final PredictionPlan plan;

  /** With the response, and with the weights where the table has them. */
  final Design design;

  final Glm glm;
  final double dispersion;

  /** A column of the fit's prior weights that the table lacks. */
  final @Nullable String absentWeight;

  /** Where the columns of the plan, and those of the design, stand in the scan's batches. */
  final int[] planPlaces;

  final int[] designPlaces;

  EvaluatedModel(Model model, Settings settings, Schema schema, ColumnList columns) {
    plan = PredictionPlan.ofLinearPredictor(model, settings);
    absentWeight = model.absentWeightColumn(schema::has).orElse(null);
    design = model.design(true, absentWeight == null);
    glm = model.glm();
    dispersion = model.dispersion();
    planPlaces = columns.placesOf(plan.columns(), schema);
    designPlaces = columns.placesOf(design.frame().columns(), schema);
  }

  /** Whether a row's exposure is more than its weight. */
  boolean offsetIsExposure() {
    return glm.link() == Link.LOG && design.frame().offsetCount() > 0;
  }

  /** The places of the predictors' columns, each with whether every value of it is a level. */
  Map<Integer, Boolean> predictorColumns() {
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
