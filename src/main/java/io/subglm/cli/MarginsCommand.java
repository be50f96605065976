package io.subglm.cli;

import io.subglm.engine.mapreduce.MarginsJob;
import io.subglm.margins.Margins;
import io.subglm.margins.MarginsReport;
import io.subglm.settings.Option;
import java.io.IOException;
import java.util.List;

/** {@code subglm margins}. */
final class MarginsCommand implements Command {
  @Override
  public String name() {
    return "margins";
  }

  @Override
  public String purpose() {
    return "Average marginal effects of a saved model over a table, with standard errors.";
  }

  @Override
  public String example() {
    return "--model model/ --input data/ --terms price,region --set 'price = price * 1.05'";
  }

  @Override
  public List<Option> options() {
    return Command.join(
        List.of(
            List.of(
                Option.MODEL,
                Option.INPUT,
                Option.TERMS,
                Option.BY,
                Option.SET,
                Option.SUBSET,
                Option.UNSEEN),
            READING_OPTIONS,
            List.of(Option.FAN_IN, Option.JSON)));
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    Margins margins = MarginsJob.run(invocation.conf, invocation.settings, invocation::progress);
    MarginsReport report = new MarginsReport(margins);
    if (invocation.settings.isOn(Option.JSON)) {
      report.writeJson(invocation.out);
    } else {
      if (!margins.effects.isEmpty()) {
        invocation.out.println(Invocation.plain(report.effects()));
      }
      invocation.out.print(Invocation.plain(report.means()));
    }
    invocation.out.flush();
    invocation.warn(margins.warnings);
    return margins.model.converged() ? ExitCode.OK : ExitCode.NOT_CONVERGED;
  }
}
