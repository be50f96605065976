package io.subglm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.engine.mapreduce.ExportJob;
import io.subglm.settings.Option;
import java.io.IOException;
import java.util.List;

/** {@code subglm export}. */
final class ExportCommand implements Command {

  @Override
  public String name() {
    return "export";
  }

  @Override
  public String purpose() {
    return "Print a saved model as a SQL expression, or as a tariff of relativities.";
  }

  @Override
  public String example() {
    return "--model model/ --format sql --dialect hive";
  }

  @Override
  public List<Option> options() {
    return Command.join(
        List.of(
            List.of(
                Option.MODEL,
                Option.FORMAT,
                Option.DIALECT,
                Option.TYPE,
                Option.INPUT,
                Option.SUBSET,
                Option.NO_EXPOSURE),
            READING_OPTIONS,
            List.of(Option.FAN_IN)));
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    ExportJob export = new ExportJob(invocation.conf, invocation.settings, invocation::progress);
    // Whatever the locale: a level that lost a letter would match no row.
    invocation.out.write(export.text.getBytes(UTF_8));
    invocation.out.flush();
    invocation.warn(export.warnings);
    return export.converged ? ExitCode.OK : ExitCode.NOT_CONVERGED;
  }
}
