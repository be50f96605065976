package io.subglm.engine.mapreduce;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.GroupColumn;
import io.subglm.design.frame.Subset;
import io.subglm.engine.job.JobProgress;
import io.subglm.engine.job.JobRunner;
import io.subglm.engine.job.JobSpec;
import io.subglm.engine.job.NamedFilesOutputFormat;
import io.subglm.engine.job.TaskFaults;
import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.runtime.OnShutdown;
import io.subglm.engine.runtime.SideFile;
import io.subglm.engine.runtime.Stored;
import io.subglm.engine.workdir.PredictionFolder;
import io.subglm.engine.workdir.ResultFolder;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.engine.workdir.WorkFolder;
import io.subglm.error.InputException;
import io.subglm.formula.syntax.Formula;
import io.subglm.io.Table;
import io.subglm.io.TableSplit;
import io.subglm.io.file.Parallel;
import io.subglm.model.Model;
import io.subglm.model.ModelSet;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.predict.DesignScoring;
import io.subglm.predict.GroupScoring;
import io.subglm.predict.PredictionFormat;
import io.subglm.predict.PredictionPlan;
import io.subglm.predict.PredictionSummary;
import io.subglm.predict.PredictionTally;
import io.subglm.predict.ProductScoring;
import io.subglm.predict.Scoring;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.RowBatch;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.Mapper;

/** The map-only job of {@code predict}. Each task writes one part, in the order of its rows. */
public final class PredictJob {
  static final SideFile<PredictionTask> LAYOUT = new SideFile<>("prediction", PredictionTask.class);

  private static final String TALLY = "_tally";

  private PredictJob() {}

  /** Scores --input with --model into --output. Lines for the user go to {@code progress}. */
  public static PredictionSummary run(
      Configuration given, Settings flags, Consumer<String> progress) throws IOException {
    Configuration conf = LocalRunner.tuned(given);
    String location = flags.required(Option.MODEL);
    Result saved = SavedModels.loadResult(conf, location);
    GroupColumn by = saved instanceof ModelSet ? ((ModelSet) saved).by().orElse(null) : null;
    Map<String, Model> groups =
        by == null ? Map.of() : SavedModels.loadAll(conf, location, (ModelSet) saved);
    // The groups' models read rows alike. One stands for all, and is to show any warning on
    // aliases.
    Model model =
        !(saved instanceof ModelSet)
            ? Product.modelsOf(saved).get(0)
            : groups.values().stream()
                .max(Comparator.comparing(Model::hasAliased))
                .orElseThrow(
                    () ->
                        new InputException(
                            location
                                + " holds the many models of --models; name the folder of one"));
    Product product = saved instanceof Product ? (Product) saved : null;
    Settings settings =
        DesignScoring.forPlan(flags)
            .over(Product.readingDefaultsOf(product == null ? model : product))
            .with(Option.FORMULA, model.formula());
    ResultFolder output = new ResultFolder(conf, settings);
    Set<String> names = PredictionTask.columnsNamed(settings, model);
    if (by != null) {
      names.add(by.column.name());
    } else if (product != null) {
      names.addAll(Subset.columnNames(Formula.parse(product.severity.formula()), ""));
    }
    // A saved model has nothing left to learn, so its own formula keeps no partition.
    Table table =
        Table.open(
            conf,
            settings,
            names,
            Subset.partitionFilter(Formula.parse("y ~ 1"), settings.text(Option.SUBSET, "")));
    output.checkApartFrom(settings, table.listedFiles());
    // The responses are those of the rows as they are, and cannot judge what --set makes of them.
    Predicate<String> present = name -> !settings.has(Option.SET) && table.has(name);
    PredictionPlan plan = new PredictionPlan(model, settings, present);
    Map<String, PredictionPlan> plans = new LinkedHashMap<>();
    List<String> classes =
        by == null || !model.glm().family().hasClasses() ? List.of() : classesOf(groups.values());
    groups.forEach(
        (value, own) -> plans.put(value, new PredictionPlan(own, settings, present, classes)));
    ProductScoring both = product == null ? null : new ProductScoring(product, settings);
    Scoring scoring = both != null ? both : by == null ? plan : new GroupScoring(by, plans);
    PredictionTask task =
        new PredictionTask(DesignScoring.around(scoring, saved, flags), settings, table);
    PredictionFolder folder = new PredictionFolder(output, settings.isOn(Option.OVERWRITE));
    try (WorkFolder work = folder.lock(progress)) {
      try {
        work.clear();
        table.notices().forEach(progress);
        table.warnings().forEach(warning -> progress.accept("Warning: " + warning));
        work.write(work.plan(), LAYOUT, task);
        JobSpec step =
            new JobSpec("predict", work.stage("parts"), null, 0).with(LAYOUT, work.plan());
        SortedMap<String, Path> parts =
            new JobRunner(conf, settings, work, progress)
                .map(step, table, task.columns(), PartMapper.class);
        List<Path> tallies = new ArrayList<>();
        parts.forEach(
            (name, file) -> {
              if (name.endsWith(TALLY)) {
                tallies.add(file);
              }
            });
        parts.keySet().removeIf(name -> name.endsWith(TALLY));
        PredictionSummary summary =
            both != null
                ? new PredictionSummary((Product) saved, both, task.hasOneColumn)
                : new PredictionSummary(saved, model, plan, task.hasOneColumn);
        Parallel.map(conf, tallies, file -> Stored.read(conf, file, PredictionTally.class))
            .forEach(summary::accept);
        folder.publish(work, parts, summary);
        return summary;
      } finally {
        // One job has nothing to resume.
        if (!OnShutdown.hasBegun()) {
          work.clear();
        }
      }
    }
  }

  private static List<String> classesOf(Collection<Model> groups) {
    return Design.classesOf(
        groups.stream().map(own -> own.design(true, false)).collect(Collectors.toList()));
  }

  /** Writes a part, and beside it the count of its rows. */
  public static final class PartMapper
      extends Mapper<NullWritable, RowBatch, String, Serializable> {
    @Override
    public void run(Context context) throws IOException, InterruptedException {
      TaskFaults.guard(context, () -> score(context));
    }

    private void score(Context context) throws IOException, InterruptedException {
      PredictionTask task = LAYOUT.load(context.getConfiguration());
      Scoring.Scorer predictor = task.scoring.scorer();
      UnaryOperator<RowBatch> filter = task.newFilter(predictor.tally().rows);
      UnaryOperator<RowBatch> changes = task.changes.newView(predictor.tally().rows);
      // Names of one length sort in the order of the input.
      int digits =
          Math.max(
              5,
              Integer.toString(context.getConfiguration().getInt(MRJobConfig.NUM_MAPS, 1) - 1)
                  .length());
      String name =
          String.format(Locale.ROOT, "part-%0" + digits + "d", TableSplit.placeOf(context))
              + task.format.suffix();
      JobProgress progress = new JobProgress(context);
      NamedFilesOutputFormat.Streamed part =
          out -> {
            try (PredictionFormat.Part file = task.format.begin(out)) {
              while (context.nextKeyValue()) {
                progress.count(context.getCurrentValue());
                RowBatch batch = filter.apply(context.getCurrentValue());
                file.write(batch, predictor.predict(changes.apply(batch)));
              }
            }
          };
      context.write(name, part);
      context.write(name + TALLY, predictor.tally());
    }
  }
}
