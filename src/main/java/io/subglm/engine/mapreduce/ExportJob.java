package io.subglm.engine.mapreduce;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.export.AbsorbedFactor;
import io.subglm.export.sql.ScoringSql;
import io.subglm.export.sql.SqlDialect;
import io.subglm.model.Model;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.predict.PredictionSummary;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;

/** Runs {@code export}. */
public final class ExportJob {
  /** The values of --format. */
  private enum Format {
    SQL,
    TARIFF
  }

  /** The SQL expression or the CSV, with a closing line break. */
  public final String text;

  public final List<String> warnings = new ArrayList<>();
  public final boolean converged;

  /** Lines for the user go to {@code progress}. */
  public ExportJob(Configuration conf, Settings settings, Consumer<String> progress)
      throws IOException {
    Format format =
        Words.parse(Format.class, settings.required(Option.FORMAT), Option.FORMAT.flag());
    SqlDialect dialect = settings.choice(Option.DIALECT, SqlDialect.ANSI);
    List<List<String>> levels = List.of(new ArrayList<>(), new ArrayList<>());
    Result saved =
        SavedModels.loadMean(conf, settings.required(Option.MODEL), m -> levels.get(m)::add);
    List<Model> models = Product.modelsOf(saved);
    converged = saved.converged();
    warnings.addAll(Product.byRole(models, ExportJob::cautionsOf));
    if (format == Format.TARIFF) {
      List<AbsorbedFactor> absorbed = AbsorbedFactor.allOf(models.get(0), levels.get(0));
      text = TariffJob.run(conf, settings, saved, absorbed, progress, warnings::add);
      return;
    }
    List<ScoringSql> means = new ArrayList<>();
    for (int m = 0; m < models.size(); m++) {
      means.add(
          new ScoringSql(
              models.get(m), AbsorbedFactor.allOf(models.get(m), levels.get(m)), dialect));
    }
    warnings.addAll(Product.byRole(means, ScoringSql::warnings));
    text =
        (saved instanceof Product
                ? means.get(0).times(means.get(1), ((Product) saved).scale)
                : means.get(0).expression())
            + "\n";
  }

  private static List<String> cautionsOf(Model model) {
    List<String> cautions = new ArrayList<>(PredictionSummary.cautionsOf(model));
    model
        .groupCondition()
        .ifPresent(group -> cautions.add("This model of --by holds only where " + group + "."));
    return cautions;
  }
}
