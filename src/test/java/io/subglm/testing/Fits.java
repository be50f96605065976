package io.subglm.testing;

import io.subglm.fit.round.FitResult;
import io.subglm.model.Model;
import io.subglm.model.ModelAssembler;
import io.subglm.model.Provenance;
import io.subglm.report.ResultFiles;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import io.subglm.study.MemoryTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** Fits in memory, on the classes that the jobs use, for tests of the statistics. */
public final class Fits {
  /** The table that src/test/r/references.R made and fitted. */
  public static final Path TABLE = Path.of("src/test/resources/r/table.csv");

  private static final Configuration CONF = new Configuration();

  private Fits() {}

  /** {@code options} is written "family=poisson seed=3". */
  public static Settings settings(Path input, String formula, String options) {
    Settings settings = Settings.empty().withInput(input.toString()).with(Option.FORMULA, formula);
    for (String option : options.split(" +")) {
      if (!option.isEmpty()) {
        settings =
            settings.with(
                Words.parse(Option.class, option.split("=")[0], "option"), option.split("=")[1]);
      }
    }
    return settings;
  }

  public static Model fit(Path input, String formula, String options) {
    Settings settings = settings(input, formula, options);
    try {
      return modelOf(MemoryTable.read(CONF, settings, warning -> {}).fit(settings));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same, with the result's files written to a new folder, which is returned. */
  public static Path saved(Path folder, Path input, String formula, String options)
      throws IOException {
    Settings settings = settings(input, formula, options);
    FitResult result = MemoryTable.read(CONF, settings, warning -> {}).fit(settings);
    Path saved = Files.createTempDirectory(folder, "model");
    for (Map.Entry<String, byte[]> file : ResultFiles.of(modelOf(result), result).entrySet()) {
      Files.write(saved.resolve(file.getKey()), file.getValue());
    }
    return saved;
  }

  public static Model modelOf(FitResult result) {
    return ModelAssembler.assemble(result, new Provenance());
  }

  /** Writes a header and {@code rows} lines to a new file. */
  public static Path table(Path folder, String header, int rows, IntFunction<String> line) {
    try {
      return Files.write(
          newFile(folder),
          Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(line))
              .collect(Collectors.toList()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** R's table with each row {@code times} times in a run, which leaves every estimate as it is. */
  public static Path repeatedTable(Path folder, int times) throws IOException {
    List<String> lines = Files.readAllLines(TABLE);
    return table(folder, lines.get(0), times * (lines.size() - 1), i -> lines.get(1 + i / times));
  }

  /** A line of a CSV file. */
  public static String line(Object... fields) {
    return Arrays.stream(fields).map(String::valueOf).collect(Collectors.joining(","));
  }

  /**
   * A new file of a fixed name, since the name keys the draws and a test must draw alike each time.
   */
  private static Path newFile(Path folder) throws IOException {
    return Files.createTempDirectory(folder, "t").resolve("table.csv");
  }
}
