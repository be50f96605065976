package io.subglm.cli;

import io.subglm.engine.workdir.OutputFolder;
import io.subglm.fit.problem.FitOptions;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.SimulationCase;
import io.subglm.study.Simulator;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** {@code subglm simulate}. */
final class SimulateCommand implements Command {
  @Override
  public String name() {
    return "simulate";
  }

  @Override
  public String purpose() {
    return "Write one of the paper's simulated data sets as CSV.";
  }

  @Override
  public String example() {
    return "--case S1 --rows 1000000 --output data/";
  }

  @Override
  public List<Option> options() {
    return List.of(
        Option.CASE, Option.ROWS, Option.OUTPUT, Option.OVERWRITE, Option.FILES, Option.SEED);
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    simulate(invocation, invocation.settings);
    return ExitCode.OK;
  }

  static void simulate(Invocation invocation, Settings settings) throws IOException {
    SimulationCase simulated = SimulationCase.named(settings.required(Option.CASE));
    settings.required(Option.ROWS);
    long rows = settings.count(Option.ROWS, 0, 1, Long.MAX_VALUE);
    int files = (int) settings.count(Option.FILES, 1, 1, 100_000);
    Path folder = new OutputFolder(invocation.conf, settings).root;
    invocation.progress(
        "simulating "
            + Figures.count(rows)
            + " rows of case "
            + simulated.label()
            + " into "
            + settings.required(Option.OUTPUT));
    new Simulator(simulated, FitOptions.seedOf(settings))
        .write(invocation.conf, folder, rows, files, settings.isOn(Option.OVERWRITE));
  }
}
