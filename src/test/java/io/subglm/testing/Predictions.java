package io.subglm.testing;

import io.subglm.io.Table;
import io.subglm.linalg.Vectors;
import io.subglm.model.Model;
import io.subglm.predict.PredictionPlan;
import io.subglm.predict.Predictor;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** What predict gives, in one thread. */
public final class Predictions {
  private Predictions() {}

  /** By output and row. {@code settings} are those of the command. */
  public static double[][] of(Model model, Path input, Settings settings) {
    Configuration conf = new Configuration();
    Settings all = settings.over(model.readingDefaults()).withInput(input.toString());
    PredictionPlan plan = new PredictionPlan(model, all, column -> false);
    Predictor predictor = new Predictor(plan);
    RowBatch batch = new RowBatch(plan.columns());
    double[][] outputs = new double[plan.outputs().size()][0];
    try (RowSource rows = Table.open(conf, all, List.of()).rows(conf, plan.columns())) {
      while (rows.next(batch)) {
        double[][] more = predictor.predict(batch);
        Arrays.setAll(
            outputs, k -> Vectors.joined(outputs[k], Arrays.copyOf(more[k], batch.size())));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return outputs;
  }

  /** The linear predictors, and their standard errors where the model has no absorbed effects. */
  public static double[][] links(Model model, Path input) {
    return of(
        model,
        input,
        Settings.empty()
            .with(Option.TYPE, "link")
            .with(Option.UNSEEN, "empty")
            .with(Option.SE_FIT, model.groups().absorbed.isEmpty()));
  }
}
