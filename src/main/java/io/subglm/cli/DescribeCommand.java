package io.subglm.cli;

import io.subglm.describe.Description;
import io.subglm.describe.DescriptionJson;
import io.subglm.describe.DescriptionTables;
import io.subglm.engine.mapreduce.DescribeJob;
import io.subglm.report.SummaryTable;
import io.subglm.settings.Option;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** {@code subglm describe}. */
final class DescribeCommand implements Command {
  @Override
  public String name() {
    return "describe";
  }

  @Override
  public String purpose() {
    return "Show a table's columns: types, missing values, levels, quantiles and a response.";
  }

  @Override
  public String example() {
    return "--input data/ --response 'claims / exposure' --weights exposure --output look/";
  }

  @Override
  public List<Option> options() {
    return Command.join(
        List.of(
            List.of(
                Option.INPUT,
                Option.RESPONSE,
                Option.WEIGHTS,
                Option.SUBSET,
                Option.OUTPUT,
                Option.OVERWRITE),
            READING_OPTIONS,
            List.of(Option.FAN_IN, Option.JSON)));
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    Description description =
        DescribeJob.run(invocation.conf, invocation.settings, invocation::progress);
    if (invocation.settings.isOn(Option.JSON)) {
      new DescriptionJson(description).write(invocation.out);
    } else {
      DescriptionTables tables = new DescriptionTables(description);
      tables.facts().forEach(fact -> invocation.out.println(SummaryTable.printable(fact)));
      Stream.concat(tables.overview().stream(), tables.responses().stream())
          .forEach(table -> invocation.out.print("\n" + Invocation.plain(table)));
    }
    invocation.out.flush();
    invocation.warn(description.warnings);
    return ExitCode.OK;
  }
}
