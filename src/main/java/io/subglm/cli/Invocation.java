package io.subglm.cli;

import io.subglm.engine.runtime.LocalRunner;
import io.subglm.error.InputException;
import io.subglm.model.Model;
import io.subglm.model.ModelSet;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.report.SetFiles;
import io.subglm.report.SummaryTable;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.TextTable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.PrintStream;
import java.util.List;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.util.GenericOptionsParser;

/** One call of a command: its settings, its Hadoop configuration, and where its words go. */
final class Invocation {
  /** Set where the process runs this one command and exits. */
  static boolean ownsProcess;

  final Configuration conf;
  final Settings settings;

  /** Those of the settings that the command line has given. */
  final Settings flags;

  final PrintStream out;
  final PrintStream err;

  /** Where the fit stands, for a workflow engine. */
  private final Properties outcome;

  /** A flag wins over the same {@code subglm.*} key in the configuration. */
  Invocation(
      Settings flags,
      List<String> genericOptions,
      PrintStream out,
      PrintStream err,
      Properties outcome)
      throws IOException {
    this.flags = flags;
    this.out = out;
    this.err = err;
    this.outcome = outcome;
    HadoopLog.show(flags.isOn(Option.VERBOSE));
    Configuration given = new Configuration();
    if (!genericOptions.isEmpty()) {
      try {
        new GenericOptionsParser(given, genericOptions.toArray(new String[0]));
        // Reading a key makes Hadoop parse the files that -conf named.
        given.get(Option.VERBOSE.key());
      } catch (FileNotFoundException | RuntimeException e) {
        throw new InputException(
            "in Hadoop's options " + shown(genericOptions) + ": " + e.getMessage(), e);
      }
    }
    conf = LocalRunner.tuned(given);
    settings = flags.over(Settings.fromKeys(conf::get));
    HadoopLog.show(settings.isOn(Option.VERBOSE));
    if (ownsProcess) {
      LocalRunner.skipMetrics();
    }
  }

  /** Without the values of keys, which may be secrets. */
  private static String shown(List<String> options) {
    return options.stream()
        .map(word -> word.replaceFirst("(?s)=.*", "=..."))
        .collect(Collectors.joining(" "));
  }

  void progress(String line) {
    if (!settings.isOn(Option.QUIET)) {
      err.println(line);
    }
  }

  void warn(List<String> warnings) {
    warnings.forEach(warning -> err.println("Warning: " + SummaryTable.printable(warning)));
  }

  /** A table for the terminal, whose first row is the header. */
  static String plain(List<List<String>> cells) {
    TextTable table = new TextTable(cells.get(0));
    cells.stream().skip(1).forEach(table::add);
    return table.plain();
  }

  /** Says which command an unfinished fit needs next. */
  ExitCode showNext(String command) {
    out.println("next=" + command);
    outcome.setProperty("next", command);
    outcome.setProperty("converged", "false");
    return ExitCode.OK;
  }

  /**
   * Ends a command that checks limits. One that was exceeded outranks a model that did not
   * converge.
   */
  ExitCode judge(boolean converged, List<String> warnings, List<String> limitsExceeded) {
    out.flush();
    warn(warnings);
    limitsExceeded.forEach(
        limit -> err.println("Limit exceeded: " + SummaryTable.printable(limit)));
    outcome.setProperty("converged", Boolean.toString(converged));
    outcome.setProperty("within_limits", Boolean.toString(limitsExceeded.isEmpty()));
    outcome.setProperty("limits_exceeded", String.join(" ", limitsExceeded));
    return !limitsExceeded.isEmpty()
        ? ExitCode.LIMIT_PASSED
        : converged ? ExitCode.OK : ExitCode.NOT_CONVERGED;
  }

  /** Prints a result and its warnings, and returns the exit code that goes with it. */
  ExitCode show(Result model) throws IOException {
    if (settings.isOn(Option.JSON)) {
      model.write(out);
    } else {
      out.print(tableOf(model));
    }
    out.flush();
    warn(model.warnings());
    outcome.setProperty("next", "none");
    outcome.setProperty("converged", Boolean.toString(model.converged()));
    outcome.setProperty("rounds", Integer.toString(model.rounds()));
    if (model instanceof Model) {
      outcome.setProperty("rows_used", Long.toString(((Model) model).rows().used()));
    }
    outcome.setProperty("warnings", String.join(" ", model.warnings()));
    return model.converged() ? ExitCode.OK : ExitCode.NOT_CONVERGED;
  }

  private static String tableOf(Result result) {
    if (result instanceof Product) {
      Product product = (Product) result;
      return SummaryTable.printable(product.formula())
          + "\n\nFrequency\n"
          + tableOf(product.frequency)
          + "\nSeverity\n"
          + tableOf(product.severity);
    }
    return result instanceof Model
        ? SummaryTable.of((Model) result)
        : SetFiles.tableOf((ModelSet) result);
  }
}
