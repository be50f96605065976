package io.subglm.engine.mapreduce;

import io.subglm.describe.DescribeStep;
import io.subglm.describe.Description;
import io.subglm.describe.DescriptionJson;
import io.subglm.describe.DescriptionPage;
import io.subglm.describe.TableSums;
import io.subglm.design.frame.Subset;
import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.workdir.OutputFolder;
import io.subglm.formula.syntax.Formula;
import io.subglm.io.Table;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Outcome;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;

/** Runs {@code describe}, and writes its files where there is an --output. */
public final class DescribeJob {
  private DescribeJob() {}

  /** Lines for the user go to {@code progress}. */
  public static Description run(Configuration given, Settings settings, Consumer<String> progress)
      throws IOException {
    Configuration conf = LocalRunner.tuned(given);
    Table table =
        Table.open(
            conf,
            settings,
            DescribeStep.columnNames(settings),
            Subset.partitionFilter(Formula.parse("y ~ 1"), settings.text(Option.SUBSET, "")));
    if (!settings.has(Option.OUTPUT)) {
      return scan(conf, settings, table, progress);
    }
    OutputFolder output = new OutputFolder(conf, settings);
    output.checkApartFrom(settings, table.listedFiles());
    try (ReportFolder folder =
        new ReportFolder(output, settings, "a description", Description.JSON, progress)) {
      Description description = scan(conf, settings, table, progress);
      folder.publish(
          new DescriptionPage(description).toString(), new DescriptionJson(description)::write);
      return description;
    }
  }

  private static Description scan(
      Configuration conf, Settings settings, Table table, Consumer<String> progress)
      throws IOException {
    DescribeStep step =
        new DescribeStep(table.allColumnNames(), settings, FitInput.schemaOf(table));
    table.notices().forEach(progress);
    TableSums sums =
        new OneOff(conf, settings, table, progress).finish(Outcome.goOn(step), TableSums.class);
    return new Description(settings.inputName(), step, sums, table.warnings());
  }
}
