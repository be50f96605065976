package io.subglm.engine.mapreduce;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.error.InputException;
import io.subglm.export.AbsorbedFactor;
import io.subglm.export.sql.ScoringSql;
import io.subglm.export.sql.SqlDialect;
import io.subglm.family.Glm;
import io.subglm.family.Outcomes;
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
    Glm glm = models.get(0).glm();
    Outcomes.Type type = Outcomes.Type.of(settings, glm);
    if (type != Outcomes.Type.RESPONSE && (format == Format.TARIFF || saved instanceof Product)) {
      throw new InputException("--type goes only with the SQL of one model");
    } else if (format == Format.TARIFF && glm.isJoint()) {
      throw new InputException(
          "a model with "
              + glm.jointOption()
              + " is no product of relativities, so it has no tariff; --format sql exports it");
    } else if (format == Format.TARIFF) {
      List<AbsorbedFactor> absorbed = AbsorbedFactor.allOf(models.get(0), levels.get(0));
      text = TariffJob.run(conf, settings, saved, absorbed, progress, warnings::add);
      return;
    }
    List<ScoringSql> means = new ArrayList<>();
    for (int m = 0; m < models.size(); m++) {
      means.add(
          new ScoringSql(
              models.get(m), AbsorbedFactor.allOf(models.get(m), levels.get(m)), dialect, type));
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
