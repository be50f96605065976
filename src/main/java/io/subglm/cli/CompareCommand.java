package io.subglm.cli;

import io.subglm.report.SummaryTable;
import io.subglm.settings.Option;
import io.subglm.study.Comparison;
import java.io.IOException;
import java.util.List;

/** {@code subglm compare}. */
final class CompareCommand implements Command {
  @Override
  public String name() {
    return "compare";
  }

  @Override
  public String purpose() {
    return "Rank candidate models by BIC on one pilot sample.";
  }

  @Override
  public String example() {
    return "--input data/ --candidate 'poisson: y ~ .' --candidate 'poisson: y ~ x1'";
  }

  @Override
  public List<Option> options() {
    return Command.join(
        List.of(
            List.of(
                Option.INPUT,
                Option.CANDIDATE,
                Option.THETA,
                Option.WEIGHTS,
                Option.SUBSET,
                Option.PILOT_SIZE,
                Option.SEED),
            READING_OPTIONS,
            List.of(Option.FAN_IN)));
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    Comparison comparison =
        new Comparison(invocation.conf, invocation.settings, invocation::progress);
    invocation.out.println(
        comparison.table().plain() + "\n" + SummaryTable.printable(comparison.basis()));
    invocation.out.flush();
    invocation.warn(comparison.warnings());
    return comparison.converged() ? ExitCode.OK : ExitCode.NOT_CONVERGED;
  }
}
