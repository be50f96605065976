package io.subglm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.engine.workdir.OutputFolder;
import io.subglm.engine.workdir.WorkFolder;
import io.subglm.error.InputException;
import io.subglm.io.Table;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.Grid;
import io.subglm.study.Study;
import io.subglm.study.StudyReport;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;

/** {@code subglm study}. */
final class StudyCommand implements Command {
  @Override
  public String name() {
    return "study";
  }

  @Override
  public String purpose() {
    return "Repeat fits in memory for MSE and coverage; sampling options take lists.";
  }

  @Override
  public String example() {
    return "--case 4 --method paper,weighted --sample-size 1000,2000 --output study/";
  }

  @Override
  public List<Option> options() {
    return Command.join(
        List.of(
            List.of(
                Option.CASE,
                Option.ROWS,
                Option.FRESH,
                Option.INPUT,
                Option.OUTPUT,
                Option.OVERWRITE,
                Option.REPETITIONS),
            MODEL_OPTIONS,
            SAMPLING_OPTIONS,
            READING_OPTIONS));
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    Settings settings = invocation.settings;
    List<Settings> grid = Grid.of(Study.withModel(settings));
    int repetitions = Study.repetitionsOf(settings);
    OutputFolder folder = new OutputFolder(invocation.conf, settings);
    if (settings.hasInput()) {
      folder.checkApartFrom(settings, Table.list(invocation.conf, settings));
    }
    WorkFolder lock = folder.lockFor(StudyReport.names(), "a study", invocation::progress);
    try (lock) {
      if (folder.fs.exists(new Path(folder.root, StudyReport.SUMMARY))
          && !settings.isOn(Option.OVERWRITE)) {
        throw new InputException(
            settings.required(Option.OUTPUT) + " already holds a study; --overwrite replaces it");
      }
      StudyReport report = study(invocation, grid, repetitions);
      Map<String, byte[]> files = new LinkedHashMap<>();
      report.files().forEach((name, text) -> files.put(name, text.getBytes(UTF_8)));
      lock.publish(files, StudyReport.names());
    }
    return ExitCode.OK;
  }

  private static StudyReport study(Invocation invocation, List<Settings> grid, int repetitions)
      throws IOException {
    Settings settings = invocation.settings;
    Study study = Study.of(invocation.conf, settings, warning -> invocation.warn(List.of(warning)));
    invocation.progress(
        "fitting "
            + grid.size()
            + (grid.size() == 1 ? " cell " : " cells ")
            + repetitions
            + " times");
    StudyReport report = new StudyReport(study, study.run(grid, repetitions, invocation::progress));
    // Printed first, so that a folder which cannot be written does not lose a long run.
    invocation.out.print(report.table());
    invocation.out.flush();
    invocation.warn(report.warnings());
    return report;
  }
}
