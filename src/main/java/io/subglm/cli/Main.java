package io.subglm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.error.InputException;
import io.subglm.io.file.Secrets;
import io.subglm.report.SummaryTable;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import io.subglm.step.Heap;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.hadoop.util.StringUtils;

/** The entry point of both jars. */
public final class Main {
  private static final List<Command> COMMANDS =
      List.of(
          new DemoCommand(),
          new DescribeCommand(),
          new FitCommand(),
          new StageCommand.Pilot(),
          new StageCommand.Subsample(),
          new StageCommand.Combine(),
          new ProductCommand(),
          new PredictCommand(),
          new EvaluateCommand(),
          new DiffCommand(),
          new MarginsCommand(),
          new ExportCommand(),
          new SummaryCommand(),
          new SimulateCommand(),
          new CompareCommand(),
          new StudyCommand(),
          new ValidateCommand());

  private Main() {}

  public static void main(String[] words) {
    Invocation.ownsProcess = true;
    System.exit(run(words, unicode(System.out), unicode(System.err)));
  }

  /** Under the C locale, as in cron and containers, Java would print an accented level as "?". */
  private static PrintStream unicode(PrintStream stream) {
    return Charset.defaultCharset().equals(StandardCharsets.US_ASCII)
        ? new PrintStream(stream, true, UTF_8)
        : stream;
  }

  /** Runs a command line and returns its exit code. */
  public static int run(String[] words, PrintStream out, PrintStream err) {
    return run(words, out, err, err, new Properties());
  }

  /** Writes why a command failed to {@code failures}, and where a fit stands to {@code outcome}. */
  static int run(
      String[] words, PrintStream out, PrintStream err, PrintStream failures, Properties outcome) {
    try {
      return dispatch(new Arguments(words), out, err, outcome).number;
    } catch (InputException e) {
      return report(e, String.valueOf(e.getMessage()), words, failures, ExitCode.BAD_INPUT);
    } catch (IOException | UncheckedIOException e) {
      return report(
          e,
          e.getMessage() == null ? e.toString() : e.getMessage(),
          words,
          failures,
          ExitCode.FAILURE);
    } catch (RuntimeException | OutOfMemoryError e) {
      return Heap.ranOut(e)
          ? report(e, "out of memory: " + Heap.tooSmall(0), words, failures, ExitCode.BAD_INPUT)
          : report(e, e + " (--verbose shows where)", words, failures, ExitCode.FAILURE);
    }
  }

  private static int report(
      Throwable fault, String message, String[] words, PrintStream err, ExitCode code) {
    err.println(
        "subglm: "
            + Secrets.masked(message)
                .lines()
                // A server's refusal comes with the server's stack.
                .filter(line -> !line.matches("\t(at |\\.\\.\\. \\d).*"))
                .map(SummaryTable::printable)
                .collect(Collectors.joining("\n")));
    if (Arrays.asList(words).contains(Option.VERBOSE.flag())) {
      err.print(Secrets.masked(StringUtils.stringifyException(fault)));
    }
    return code.number;
  }

  private static ExitCode dispatch(
      Arguments arguments, PrintStream out, PrintStream err, Properties outcome)
      throws IOException {
    if (arguments.own.isEmpty()) {
      err.print(overview());
      return ExitCode.BAD_INPUT;
    }
    String name = arguments.own.get(0);
    if (name.equals("--version")) {
      out.println(
          "subglm "
              + Objects.requireNonNullElse(
                  Main.class.getPackage().getImplementationVersion(), "(not packaged)"));
    } else if (name.equals("help") && arguments.own.size() > 1) {
      out.print(Arguments.helpOf(command(arguments.own.get(1))));
    } else if (List.of("help", "--help", "-h").contains(name)) {
      out.print(overview());
    } else if (arguments.asksForHelp()) {
      out.print(Arguments.helpOf(command(name)));
    } else {
      Command command = command(name);
      Settings flags = HeadStart.beside(arguments, () -> arguments.flagsOf(command));
      return command.run(new Invocation(flags, arguments.generic, out, err, outcome));
    }
    return ExitCode.OK;
  }

  private static Command command(String name) {
    List<String> names = COMMANDS.stream().map(Command::name).collect(Collectors.toList());
    if (!names.contains(name)) {
      throw new InputException(
          "there is no command '"
              + name
              + "'; "
              + Words.nearest(name, names)
                  .map(near -> "did you mean " + near + "?")
                  .orElse("there are " + String.join(", ", names)));
    }
    return COMMANDS.get(names.indexOf(name));
  }

  private static String overview() {
    StringBuilder text =
        new StringBuilder(
            "Usage: subglm COMMAND [OPTIONS]\nFits generalized linear models to large tables by optimal subsampling.\n\n");
    COMMANDS.forEach(
        command ->
            text.append("  ")
                .append(command.name())
                .append(" ".repeat(11 - command.name().length()))
                .append(command.purpose())
                .append('\n'));
    return text.append("\n'subglm COMMAND --help' lists a command's options, with an example.\n")
        .toString();
  }
}
