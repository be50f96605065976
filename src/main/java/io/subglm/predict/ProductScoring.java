package io.subglm.predict;

import io.subglm.error.InputException;
import io.subglm.family.Link;
import io.subglm.family.Outcomes;
import io.subglm.model.Model;
import io.subglm.model.Product;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Scores each row by a {@link Product}. A row needs a prediction of both models. */
public final class ProductScoring implements Scoring {
  private static final long serialVersionUID = 1L;

  /** Those of the frequency and the severity. They give means, and their errors where needed. */
  final List<PredictionPlan> plans = new ArrayList<>();

  /** The frequency's plan under the user's options, which say what is to be written. */
  private final PredictionPlan asked;

  private final List<Column> columns = new ArrayList<>();

  /** By plan: where its columns stand among all. */
  private final List<int[]> places = new ArrayList<>();

  private final double scale;
  private final double criticalValue;
  private final boolean logarithmic;

  public ProductScoring(Product product, Settings settings) {
    asked = new PredictionPlan(product.frequency, settings, column -> false);
    scale = product.scale;
    criticalValue = product.criticalValue(settings.number(Option.INTERVAL, 0.5));
    logarithmic = product.models().stream().allMatch(model -> model.glm().link() == Link.LOG);
    if (asked.type == Outcomes.Type.LINK && !logarithmic) {
      throw new InputException(
          "a product has a linear predictor for --type link only if both its models have the log link");
    }
    Settings means =
        settings.without(Option.TYPE).with(Option.SE_FIT, asked.withError || asked.withInterval);
    for (Model model : product.models()) {
      PredictionPlan plan = new PredictionPlan(model, means, column -> false);
      plans.add(plan);
      places.add(plan.columns().stream().mapToInt(this::placeOf).toArray());
    }
  }

  /** One place for a column of both models, so that --set changes it for both. */
  private int placeOf(Column wanted) {
    for (int j = 0; j < columns.size(); j++) {
      if (columns.get(j).name().equals(wanted.name()) && columns.get(j).type() == wanted.type()) {
        return j;
      }
    }
    columns.add(wanted);
    return columns.size() - 1;
  }

  @Override
  public List<Column> columns() {
    return List.copyOf(columns);
  }

  @Override
  public List<String> outputs() {
    return asked.outputs();
  }

  @Override
  public Multiplier scorer() {
    return new Multiplier();
  }

  /** One task's scorer. */
  public final class Multiplier implements Scoring.Scorer {
    private final PredictionTally tally = new PredictionTally(asked.maxBadRows);
    private final List<Predictor> predictors = new ArrayList<>();
    private final List<RowBatch> views = new ArrayList<>();
    private final double[][] outputs = new double[outputs().size()][RowBatch.CAPACITY];

    /** By model, output and row of the last batch. */
    private final double[][][] parts = new double[plans.size()][0][];

    private Multiplier() {
      for (PredictionPlan plan : plans) {
        Predictor predictor = new Predictor(plan);
        predictors.add(predictor);
        views.add(new RowBatch(plan.columns()));
        tally.parts.add(predictor.tally());
      }
    }

    @Override
    public double[][] predict(RowBatch batch) {
      for (int m = 0; m < parts.length; m++) {
        views.get(m).show(batch, places.get(m));
        parts[m] = predictors.get(m).predict(views.get(m));
      }
      Arrays.stream(outputs).forEach(output -> Arrays.fill(output, 0, batch.size(), Double.NaN));
      for (int row = 0; row < batch.size(); row++) {
        double mean = scale * meanOf(0, row) * meanOf(1, row);
        if (Double.isFinite(mean)) {
          tally.predicted++;
          finish(row, mean);
        } else if (!Double.isNaN(mean)) {
          tally.undefined++;
        }
      }
      return outputs;
    }

    /** One model's mean for a row of the last batch. */
    public double meanOf(int model, int row) {
      return parts[model][0][row];
    }

    /** The same on the scale of its link. */
    public double linearPredictorOf(int model, int row) {
      return predictors.get(model).linearPredictor(row);
    }

    private void finish(int row, double mean) {
      boolean link = asked.type == Outcomes.Type.LINK;
      double value =
          link ? Math.log(scale) + linearPredictorOf(0, row) + linearPredictorOf(1, row) : mean;
      outputs[0][row] = value;
      if (outputs.length == 1) {
        return;
      }
      double error =
          Product.standardError(
                  scale, meanOf(0, row), parts[0][1][row], meanOf(1, row), parts[1][1][row])
              / (link ? mean : 1);
      int output = 1;
      if (asked.withError) {
        outputs[output++][row] = error;
      }
      if (asked.withInterval) {
        // Wald's interval for the logarithm, wherever there is one.
        boolean ratio = !link && meanOf(0, row) > 0 && meanOf(1, row) > 0;
        for (int side = -1; side <= 1; side += 2) {
          double margin = side * criticalValue * error;
          outputs[output++][row] = ratio ? mean * Math.exp(margin / mean) : value + margin;
        }
      }
    }

    @Override
    public PredictionTally tally() {
      return tally;
    }
  }
}
