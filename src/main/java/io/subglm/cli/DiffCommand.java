package io.subglm.cli;

import io.subglm.engine.mapreduce.DiffJob;
import io.subglm.evaluate.drift.ModelDiff;
import io.subglm.report.SummaryTable;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.util.List;

/** {@code subglm diff}. */
final class DiffCommand implements Command {
  @Override
  public String name() {
    return "diff";
  }

  @Override
  public String purpose() {
    return "Show what moved from one saved model to the next, in standard errors.";
  }

  @Override
  public String example() {
    return "--model old/ --model new/ --max-shift 3 --output changes/";
  }

  @Override
  public List<Option> options() {
    return List.of(Option.MODEL, Option.MAX_SHIFT, Option.OUTPUT, Option.OVERWRITE, Option.JSON);
  }

  @Override
  public boolean repeats(Option option) {
    return option == Option.MODEL;
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    // In a configuration that a fit and its diff share, the key is the fit's.
    Settings settings =
        invocation.flags.has(Option.OUTPUT)
            ? invocation.settings
            : invocation.settings.without(Option.OUTPUT);
    ModelDiff diff = DiffJob.run(invocation.conf, settings, invocation::progress);
    if (settings.isOn(Option.JSON)) {
      diff.writeJson(invocation.out);
    } else {
      invocation.out.println(Invocation.plain(diff.table()));
      diff.changes().forEach(line -> invocation.out.println(SummaryTable.printable(line)));
    }
    return invocation.judge(diff.modelsConverged(), diff.warnings, diff.limitsExceeded);
  }
}
