package io.subglm.engine.mapreduce;

import io.subglm.design.frame.Subset;
import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.workdir.OutputFolder;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.error.InputException;
import io.subglm.evaluate.ColumnChanges;
import io.subglm.evaluate.Evaluation;
import io.subglm.evaluate.EvaluationStep;
import io.subglm.evaluate.EvaluationSums;
import io.subglm.evaluate.drift.Baseline;
import io.subglm.evaluate.drift.Limit;
import io.subglm.formula.syntax.Formula;
import io.subglm.io.Table;
import io.subglm.io.file.Locations;
import io.subglm.model.Model;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.report.layout.Escape;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Outcome;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Runs {@code evaluate}, and writes its files to the locked --output. */
public final class EvaluateJob {
  private EvaluateJob() {}

  /** Lines for the user go to {@code progress}. */
  public static Evaluation run(Configuration given, Settings flags, Consumer<String> progress)
      throws IOException {
    Configuration conf = LocalRunner.tuned(given);
    List<String> names = flags.list(Option.MODEL);
    if (names.isEmpty()) {
      throw new InputException(Option.MODEL.flag() + " is required");
    }
    List<Result> models = new ArrayList<>();
    for (String name : names) {
      models.add(SavedModels.loadMean(conf, name));
    }
    Settings settings = flags.over(Product.readingDefaultsOf(models.get(0)));
    Limit bias = new Limit(settings, Option.MAX_BIAS);
    Limit stability = new Limit(settings, Option.MAX_STABILITY);
    Baseline baseline = baselineOf(conf, settings);
    OutputFolder folder = new OutputFolder(conf, settings);
    Table table = openTable(conf, settings, models);
    folder.checkApartFrom(settings, table.listedFiles());
    EvaluationStep step = new EvaluationStep(models, baseline, settings, FitInput.schemaOf(table));
    try (ReportFolder report =
        new ReportFolder(folder, settings, "an evaluation", Evaluation.JSON, progress)) {
      table.notices().forEach(progress);
      EvaluationSums sums =
          new OneOff(conf, settings, table, progress)
              .finish(Outcome.goOn(step), EvaluationSums.class);
      List<String> cautions = new ArrayList<>(table.warnings());
      if (!settings.has(Option.SUBSET)) {
        models.stream()
            .flatMap(saved -> Product.modelsOf(saved).stream())
            .flatMap(model -> model.groupCondition().stream())
            .distinct()
            .forEach(
                group ->
                    cautions.add(
                        "A model of --by is judged on all rows; --subset "
                            + Escape.shell(group)
                            + " gives it its own."));
      }
      if (models.stream()
              .map(
                  model ->
                      flags
                          .over(Product.readingDefaultsOf(model))
                          .without(Option.BINARY_FLOATS)
                          .asMap())
              .distinct()
              .count()
          > 1) {
        cautions.add(
            "The models differ in their words for missing or their units of time, and the input was read as for "
                + names.get(0)
                + ".");
      }
      Evaluation evaluation = new Evaluation(names, models, step, sums, cautions);
      evaluation.check(bias, stability);
      report.publish(evaluation.page(), evaluation::writeJson);
      return evaluation;
    }
  }

  /** It is read before anything is written, so it may be the output that is to be replaced. */
  private static Baseline baselineOf(Configuration conf, Settings settings) throws IOException {
    if (!settings.has(Option.BASELINE)) {
      if (settings.has(Option.MAX_STABILITY)) {
        throw new InputException(Option.MAX_STABILITY.flag() + " needs " + Option.BASELINE.flag());
      }
      return Baseline.NONE;
    }
    String location = settings.required(Option.BASELINE);
    Path path = Locations.qualified(conf, location, "the baseline " + location);
    FileSystem fs = path.getFileSystem(conf);
    try {
      Path file = fs.getFileStatus(path).isDirectory() ? new Path(path, Evaluation.JSON) : path;
      return Baseline.read(fs.open(file), file.toString());
    } catch (FileNotFoundException e) {
      throw new InputException(
          "there is no evaluation at "
              + location
              + "; --baseline takes the --output of an earlier evaluate",
          e);
    } catch (IllegalArgumentException e) {
      throw Locations.unusable("the baseline " + location, e);
    }
  }

  /** The table for saved models, without the partitions that --subset rules out. */
  static Table openTable(Configuration conf, Settings settings, List<? extends Result> models)
      throws IOException {
    String subset = settings.text(Option.SUBSET, "");
    Set<String> columns = new LinkedHashSet<>(settings.list(Option.BY));
    columns.addAll(ColumnChanges.columnNames(settings));
    for (Result saved : models) {
      for (Model model : Product.modelsOf(saved)) {
        columns.addAll(Subset.columnNames(Formula.of(model.settings()), subset));
      }
    }
    // A saved model has nothing left to learn, so its own formula keeps no partition.
    return Table.open(
        conf, settings, columns, Subset.partitionFilter(Formula.parse("y ~ 1"), subset));
  }
}
