package io.subglm.fit.anchored;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.fit.round.FitResult;
import io.subglm.io.Written;
import io.subglm.linalg.Vectors;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The null model of a Poisson fit has the mean Σy / Σe for each unit of exposure e. */
class NullScanTest {
  private static final int ROWS = 60_000;

  @TempDir Path folder;

  /** Few exposures share their tallies, and many push each other out. */
  @ParameterizedTest
  @CsvSource({"1, false", "365, false", "50000, false", "365, true", "5000, true"})
  void nullDevianceIsThatOfAllRows(int exposures, boolean inDictionaries) throws IOException {
    SplittableRandom random = new SplittableRandom(exposures);
    double[] y = random.ints(ROWS, 0, 4).asDoubleStream().toArray();
    double[] e =
        random
            .ints(ROWS, 1, exposures + 1)
            .mapToDouble(k -> 0.5 + k / (double) exposures)
            .toArray();
    double[] w = random.ints(ROWS, 1, 3).asDoubleStream().toArray();
    Path table =
        inDictionaries
            ? parquet(y, e, w)
            : Fits.table(
                folder,
                "y,e,w,x",
                ROWS,
                i -> y[i] + "," + e[i] + "," + w[i] + "," + random.nextDouble());
    double rate = Vectors.dot(w, y) / Vectors.dot(w, e);
    double expected =
        IntStream.range(0, ROWS)
            .mapToDouble(i -> y[i] == 0 ? 0 : 2 * w[i] * y[i] * Math.log(y[i] / (rate * e[i])))
            .sum();

    Settings settings = Fits.settings(table, "y ~ x + offset(log(e))", "family=poisson weights=w");
    FitResult fit = MemoryTable.read(new Configuration(), settings, warning -> {}).fit(settings);
    assertThat(fit.last.sampledRows()).isLessThan(ROWS / 2);
    // A single row that is lost or counted twice would change it by about 2.
    assertThat(fit.estimate.nullDeviance()).isCloseTo(expected, within(0.01));
  }

  /** Three files, each with dictionaries of its own. */
  private Path parquet(double[] y, double[] e, double[] w) throws IOException {
    for (int first = 0; first < ROWS; first += ROWS / 3) {
      int from = first;
      Written.parquet(
          folder.resolve("part-" + first),
          "required double y; required double e; required double w; required double x;",
          ROWS / 3,
          (row, i) ->
              row.append("y", y[from + i])
                  .append("e", e[from + i])
                  .append("w", w[from + i])
                  .append("x", Math.sin(i)));
    }
    return folder;
  }
}
