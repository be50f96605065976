package io.subglm.predict;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Predictors;
import io.subglm.design.encode.RowForms;
import io.subglm.family.Mean;
import io.subglm.family.Outcomes;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes what a model with several predictors gives for the rows of a batch. For one thread. */
final class JointOutputs {
  private final PredictionPlan plan;
  private final Predictors predictors;
  private final Outcomes outcomes;
  private final @Nullable RowForms forms;

  /** By predictor and usable row. */
  final double[][] etas;

  /** The same for Σ |x_j| se_j. */
  private final double[][] reaches;

  private final double[] ofRow;
  private final Mean mean = new Mean();

  /** The intercept, where {@link PredictionPlan#omitsIntercept}. */
  private final double threshold;

  private final double[] errors;

  JointOutputs(PredictionPlan plan) {
    this.plan = plan;
    predictors = new Predictors(plan.glm);
    outcomes = Outcomes.of(plan.glm, plan.type);
    etas = new double[predictors.count()][RowBatch.CAPACITY];
    reaches = new double[predictors.count()][RowBatch.CAPACITY];
    ofRow = new double[predictors.count()];
    boolean withoutFirst = plan.omitsIntercept();
    threshold = withoutFirst ? plan.parameters.beta[0] : 0;
    errors = plan.parameters.errors.clone();
    Symmetric covariance = plan.needsErrors() ? plan.parameters.covariance().copy() : null;
    if (covariance != null && withoutFirst) {
      errors[0] = 0;
      IntStream.range(0, errors.length).forEach(j -> covariance.lowerRow(j)[0] = 0);
    }
    forms = covariance == null ? null : new RowForms(covariance);
  }

  void load(DesignBatch rows) {
    predictors.evaluate(rows, plan.parameters.beta, etas);
    if (forms != null) {
      forms.findProducts(rows, predictors);
      for (int k = 0; k < reaches.length; k++) {
        int shift = predictors.start(k, rows.order) - predictors.firstColumn(k, rows.order);
        if (predictors.isConstant(k)) {
          Arrays.fill(reaches[k], errors[predictors.start(k, rows.order)]);
        } else {
          DesignBatch own = predictors.columnsOf(k, rows);
          Arrays.setAll(
              reaches[k], i -> i < rows.size ? Predictor.reach(own, i, errors, shift) : 0);
        }
      }
    }
  }

  /**
   * After {@link #load}: those of the predictors, by k ≥ m and row. Empty where no error is wanted.
   */
  double[][][] covariances() {
    return forms == null ? new double[0][][] : forms.products();
  }

  /** Writes the outputs of usable row i; false where it has none. */
  boolean write(int i, double[][] outputs, int row, PredictionTally tally) {
    Arrays.setAll(ofRow, k -> etas[k][i]);
    outcomes.evaluate(ofRow);
    double[] values = outcomes.values;
    if (!Double.isFinite(Vectors.sum(values, values.length))) {
      return false;
    }
    int first = plan.labels().isEmpty() ? 0 : 1;
    int width = (outputs.length - first) / plan.kinds();
    if (first > 0) {
      outputs[0][row] = plan.placeOfClass(outcomes.likeliest());
      // A class that this group's rows lack has no chance.
      IntStream.range(0, width).forEach(place -> outputs[first + place][row] = 0);
    }
    boolean lacksError = false;
    for (int q = 0; q < values.length; q++) {
      int at = first + (first > 0 ? plan.placeOfClass(q) : q);
      double value = values[q] - threshold;
      outputs[at][row] = value;
      double error = forms == null ? 0 : errorOf(forms, outcomes.slopes[q], i);
      lacksError |= Double.isNaN(error);
      if (plan.withError) {
        at += width;
        outputs[at][row] = error;
      }
      for (int side = -1; plan.withInterval && side <= 1; side += 2) {
        at += width;
        outputs[at][row] = bound(value, side * plan.criticalValue * error);
      }
    }
    tally.withoutError += lacksError ? 1 : 0;
    return true;
  }

  /** The delta method. */
  private double errorOf(RowForms products, double[] slopes, int i) {
    double most = 0;
    for (int k = 0; k < slopes.length; k++) {
      most += slopes[k] == 0 ? 0 : Math.abs(slopes[k]) * reaches[k][i];
    }
    return Predictor.standardError(products.along(slopes, i), most);
  }

  /** An end of the interval that is symmetric on the outcomes' own scale. */
  private double bound(double value, double margin) {
    double linked = outcomes.scale.apply(value);
    if (Double.isInfinite(linked)) {
      return value + 0 * margin;
    }
    outcomes.scale.invert(linked, mean);
    return outcomes.scale.meanAt(linked + margin / mean.slope);
  }
}
