package io.subglm.cli;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.settings.Option;
import java.io.IOException;
import java.util.List;

/** {@code subglm summary}. */
final class SummaryCommand implements Command {
  @Override
  public String name() {
    return "summary";
  }

  @Override
  public String purpose() {
    return "Print a saved model's table.";
  }

  @Override
  public String example() {
    return "--model model/";
  }

  @Override
  public List<Option> options() {
    return List.of(Option.MODEL, Option.JSON);
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    return invocation.show(
        SavedModels.loadResult(invocation.conf, invocation.settings.required(Option.MODEL)));
  }
}
