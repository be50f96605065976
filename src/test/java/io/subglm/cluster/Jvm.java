package io.subglm.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Java program in a process of its own, with its output in files. */
final class Jvm implements AutoCloseable {
  /**
   * These start a short-lived JVM at the least cost, and keep Amazon's SDK from looking for EC2.
   */
  static final String OPTIONS =
      "-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:-UsePerfData --add-opens=java.base/java.lang=ALL-UNNAMED"
          + " -XX:+UseTransparentHugePages -Daws.disableEc2Metadata=true";

  /** Only a hang takes this long, however loaded the machine. */
  private static final long PATIENCE_MINUTES = 15;

  final Process process;

  private final Path folder;

  Jvm(Path parent, List<String> classPath, List<String> words) throws IOException {
    this(parent, classPath, words, Map.of());
  }

  Jvm(Path parent, List<String> classPath, List<String> words, Map<String, String> environment)
      throws IOException {
    folder = Files.createTempDirectory(parent, "jvm-");
    List<String> line =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx768m"));
    line.addAll(List.of(OPTIONS.split(" ")));
    line.addAll(
        List.of("-Djava.io.tmpdir=" + folder, "-cp", String.join(File.pathSeparator, classPath)));
    line.addAll(words);
    ProcessBuilder builder = new ProcessBuilder(line);
    builder.environment().putAll(environment);
    process =
        builder
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(folder.resolve("err").toFile())
            .start();
  }

  String out() {
    return read("out");
  }

  String err() {
    return read("err");
  }

  private String read(String name) {
    try {
      return new String(Files.readAllBytes(folder.resolve(name)), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  int exitCode() throws InterruptedException {
    if (!process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES)) {
      close();
      throw new AssertionError("no end in sight: " + err());
    }
    return process.exitValue();
  }

  Jvm succeeded() throws InterruptedException {
    assertThat(exitCode()).as(this::err).isZero();
    return this;
  }

  /** Waits for a pattern on standard error and returns its last group. */
  String awaitProgress(String pattern) throws Exception {
    await(pattern, () -> !process.isAlive() || Pattern.compile(pattern).matcher(err()).find());
    Matcher found = Pattern.compile(pattern).matcher(err());
    assertThat(found.find()).as("%s in %s", pattern, err()).isTrue();
    return found.group(found.groupCount());
  }

  static void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(PATIENCE_MINUTES);
    while (!condition.call()) {
      assertThat(System.nanoTime() - deadline).as("still waiting for " + what).isNegative();
      Thread.sleep(100);
    }
  }

  /** Kills the process outright. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
