package io.subglm.engine.mapreduce;

import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.io.Table;
import io.subglm.margins.MarginSums;
import io.subglm.margins.Margins;
import io.subglm.margins.MarginsStep;
import io.subglm.model.Model;
import io.subglm.report.layout.Escape;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;

/** Runs {@code margins}. */
public final class MarginsJob {
  private MarginsJob() {}

  /** Lines for the user go to {@code progress}. */
  public static Margins run(Configuration given, Settings flags, Consumer<String> progress)
      throws IOException {
    Configuration conf = LocalRunner.tuned(given);
    Model model = SavedModels.load(conf, flags.required(Option.MODEL));
    Settings settings = flags.over(model.readingDefaults());
    Table table = EvaluateJob.openTable(conf, settings, List.of(model));
    MarginsStep step = new MarginsStep(model, settings, FitInput.schemaOf(table));
    table.notices().forEach(progress);
    MarginSums sums =
        new OneOff(conf, settings, table, progress).finish(Outcome.goOn(step), MarginSums.class);
    List<String> cautions = new ArrayList<>(table.warnings());
    List<String> own = new ArrayList<>();
    model.groupCondition().ifPresent(own::add);
    if (model.settings().has(Option.SUBSET)) {
      own.add(model.settings().text(Option.SUBSET, ""));
    }
    if (!own.isEmpty() && !settings.has(Option.SUBSET)) {
      String condition = own.size() == 1 ? own.get(0) : own.get(0) + " & (" + own.get(1) + ")";
      cautions.add(
          "The averages are over all rows; --subset "
              + Escape.shell(condition)
              + " gives those that the model was fitted to.");
    }
    return new Margins(model, step, sums, cautions);
  }
}
