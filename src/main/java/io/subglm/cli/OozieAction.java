package io.subglm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The main class of an Oozie java action. It runs a command with the action's configuration and
 * tokens, and publishes the outcome for capture-output.
 */
public final class OozieAction {
  /** Oozie takes 2,048 bytes of properties in all, and a character may need six. */
  private static final int LONGEST_VALUE = 280;

  private OozieAction() {}

  /** A failure is thrown, because Oozie shows an exception's message but only an exit's number. */
  public static void main(String[] words) throws IOException {
    Properties outcome =
        run(
            words,
            System.getProperty("oozie.action.conf.xml"),
            System.getenv("HADOOP_TOKEN_FILE_LOCATION"));
    String target = System.getProperty("oozie.action.output.properties");
    if (target != null) {
      try (OutputStream out = Files.newOutputStream(Path.of(target))) {
        outcome.store(out, null);
      }
    }
  }

  static Properties run(String[] words, @Nullable String actionConf, @Nullable String tokens)
      throws IOException {
    List<String> line = new ArrayList<>();
    if (actionConf != null) {
      line.addAll(List.of("-conf", actionConf));
    }
    if (tokens != null) {
      line.addAll(List.of("-D", "mapreduce.job.credentials.binary=" + tokens));
    }
    line.addAll(List.of(words));
    Properties outcome = new Properties();
    ByteArrayOutputStream failure = new ByteArrayOutputStream();
    int code =
        Main.run(
            line.toArray(new String[0]),
            System.out,
            System.err,
            new PrintStream(failure, true, UTF_8),
            outcome);
    if (Stream.of(ExitCode.OK, ExitCode.NOT_CONVERGED, ExitCode.LIMIT_PASSED)
        .noneMatch(judged -> judged.number == code)) {
      throw new IOException(failure.toString(UTF_8).strip() + " (exit code " + code + ")");
    }
    outcome.replaceAll((key, value) -> shortened(value.toString()));
    return outcome;
  }

  private static String shortened(String value) {
    return value.length() <= LONGEST_VALUE ? value : value.substring(0, LONGEST_VALUE) + "...";
  }
}
