package io.subglm.predict;

import io.subglm.design.encode.Design;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.model.Json;
import io.subglm.model.Model;
import io.subglm.model.Product;
import io.subglm.model.Result;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The outcome of scoring a table: its counts, its deviance, and what the user should know. */
public final class PredictionSummary {
  /** The result, and its model or any one of its models. */
  private final Result result;

  private final Model model;
  private final PredictionPlan plan;
  private final PredictionTally total;
  private final boolean oneColumn;

  /** For a product, the summaries of its models. */
  private final List<PredictionSummary> parts = new ArrayList<>();

  /** {@code oneColumn} says that the files have nothing beside the prediction. */
  public PredictionSummary(Model model, PredictionPlan plan, boolean oneColumn) {
    this(model, model, plan, oneColumn);
  }

  /**
   * For the models of --by, of which {@code model} is one, with aliased coefficients if any has.
   */
  public PredictionSummary(Result result, Model model, PredictionPlan plan, boolean oneColumn) {
    this.result = result;
    this.oneColumn = oneColumn;
    this.model = model;
    this.plan = plan;
    total = new PredictionTally(plan.maxBadRows);
  }

  /** For a product. */
  public PredictionSummary(Product product, ProductScoring scoring, boolean oneColumn) {
    this(product, product.frequency, scoring.plans.get(0), oneColumn);
    for (int m = 0; m < scoring.plans.size(); m++) {
      parts.add(new PredictionSummary(product.models().get(m), scoring.plans.get(m), false));
    }
  }

  /** Takes the tasks' counts in the order of the table. */
  public void accept(PredictionTally task) {
    total.combine(task);
    for (int m = 0; m < parts.size(); m++) {
      parts.get(m).accept(task.parts.get(m));
    }
  }

  public long rowsRead() {
    return parts.isEmpty() ? total.rows.read() : parts.get(0).rowsRead();
  }

  public long rowsPredicted() {
    return total.predicted;
  }

  /** The rows that have both a prediction and a usable response. */
  public long rowsScored() {
    return total.scored;
  }

  /** NaN where no row was scored. */
  public double deviance() {
    return total.scored == 0 ? Double.NaN : total.deviance;
  }

  /** Whether some row has no prediction for a level that the fit did not see. */
  public boolean hasUnseenLeftOut() {
    return (total.unseen > 0 && plan.unseen == PredictionPlan.Unseen.EMPTY)
        || parts.stream().anyMatch(PredictionSummary::hasUnseenLeftOut);
  }

  public boolean modelConverged() {
    return result.converged();
  }

  /** What is to be said against any use of a model. */
  public static List<String> cautionsOf(Model model) {
    return cautionsOf(model, model);
  }

  private static List<String> cautionsOf(Result result, Model model) {
    List<String> warnings = new ArrayList<>();
    if (!result.converged()) {
      warnings.add(
          result instanceof Model
              ? "The model did not converge. " + model.warnings().stream().findFirst().orElse("")
              : "Not every group's model converged; subglm summary names them.");
    }
    if (model.effects().filter(effects -> effects.partitions.isEmpty()).isPresent()
        && model.warnings().stream()
            .anyMatch(warning -> warning.contains(AbsorbedEffects.UNCONNECTED))) {
      warnings.add(
          "The absorbed levels fall into unconnected parts, which the release that fitted this model did not record. A prediction for levels from different parts is arbitrary; fit the model again to have those left empty.");
    }
    if (model.hasAliased()) {
      warnings.add(
          "Aliased coefficients count as zero, which misleads for rows that break the fitted data's ties between columns.");
    }
    return warnings;
  }

  public List<String> warnings() {
    List<String> warnings =
        parts.isEmpty()
            ? cautionsOf(result, model)
            : Product.byRole(parts, PredictionSummary::warnings);
    total
        .rows
        .missingByColumn()
        .forEach(
            (column, rows) ->
                add(warnings, rows, "no prediction, since '" + column + "' is missing"));
    warnings.addAll(total.rows.readingCautions());
    add(warnings, total.withoutModel, "no prediction, since their group has no model");
    add(
        warnings,
        total.unseen,
        (plan.unseen == PredictionPlan.Unseen.EMPTY ? "no prediction" : "the reference level")
            + ", for a level that the fit did not see");
    add(
        warnings,
        total.rows.bad(),
        "no prediction, being malformed; the first is "
            + total.rows.listedBadRows().stream().findFirst().orElse(""));
    add(
        warnings,
        total.unconnected,
        "no prediction, for absorbed levels that no fitted rows connect");
    add(warnings, total.undefined, "no prediction, since the link gives no finite mean there");
    add(warnings, total.outOfRange, "a mean that is not " + plan.glm.range());
    add(
        warnings,
        total.withoutError,
        "no standard error, since a coefficient lacks one, or a column lies so far from zero that rounding swamps it");
    Design heldOut = plan.heldOut;
    if (heldOut != null && total.scored > 0) {
      add(
          warnings,
          total.predicted - total.scored,
          "no part in the deviance, for want of a usable response, weight or mean");
      if (plan.absentWeight != null) {
        warnings.add(
            "The deviance is unweighted, since the input has no column '"
                + plan.absentWeight
                + "'.");
      }
    }
    if (oneColumn && rowsPredicted() < rowsRead()) {
      warnings.add(
          "R's read.csv skips an empty prediction that stands alone on its line; give it blank.lines.skip = FALSE, or --keep a column.");
    }
    return warnings;
  }

  private static void add(List<String> warnings, long rows, String outcome) {
    if (rows > 0) {
      warnings.add(
          String.format(
              Locale.ROOT, "%,d %s %s.", rows, rows == 1 ? "row has" : "rows have", outcome));
    }
  }

  /** Writes JSON and leaves the stream open. */
  public void write(OutputStream out) throws IOException {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("rows_read", rowsRead());
    document.put("rows_predicted", rowsPredicted());
    document.put("rows_scored", rowsScored());
    document.put("deviance", deviance());
    document.put("warnings", warnings());
    Json.write(document, out);
  }
}
