package io.subglm.study;

import io.subglm.error.InputException;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;

/** A simulation case at one size, as a source of tables in memory. */
final class Simulation {
  /** The paper's model. */
  static final Settings MODEL =
      Settings.empty().with(Option.FORMULA, "y ~ 0 + .").with(Option.FAMILY, "poisson");

  /** The paper's N. */
  private static final int DEFAULT_ROWS = 500_000;

  final SimulationCase simulated;
  final long rows;

  private final Settings settings;

  Simulation(Settings settings) {
    this.settings = settings.over(MODEL);
    simulated = SimulationCase.named(settings.required(Option.CASE));
    rows = settings.count(Option.ROWS, DEFAULT_ROWS, 1, Integer.MAX_VALUE);
    // The table and the full-data fit's copy of it, with a position, weight and draw for each row.
    long bytes = rows * Double.BYTES * (2L * simulated.dimension() + 8);
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new InputException(
          Figures.count(rows)
              + " rows of case "
              + simulated.label()
              + " need about "
              + Figures.count(bytes >> 20)
              + " MB of memory; lower --rows, or give Java more with -Xmx");
    }
  }

  /** Goes through a file, so that the rows and their draws are those of simulate and then fit. */
  MemoryTable table(Configuration conf, long seed) throws IOException {
    Path folder = Files.createTempDirectory("subglm-study-");
    Path part = folder.resolve("part-00000.csv");
    try {
      try (OutputStream out = Files.newOutputStream(part)) {
        new Simulator(simulated, seed).writePart(out, 0, rows);
      }
      return MemoryTable.read(
          conf, settings.withInput("file:" + folder.toAbsolutePath()), notice -> {});
    } finally {
      Files.deleteIfExists(part);
      Files.delete(folder);
    }
  }
}
