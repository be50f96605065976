package io.subglm.sampling;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A sample's memory is bounded, and its weights still add up to the table. */
class SampleTest {
  @TempDir Path folder;

  @Test
  void overflowThinsEvenlyWhateverTheOrder() throws IOException {
    Settings settings =
        Fits.settings(Fits.table(folder, "y,x", 16_000, i -> Fits.line(i % 5, i)), "y ~ x", "");
    List<SampleBatch> all =
        new ArrayList<>(
            MemoryTable.read(new Configuration(), settings, warning -> {})
                .fit(settings)
                .last
                .rowsForPlots);
    List<Set<Double>> kept = new ArrayList<>();
    for (int order = 0; order < 2; order++) {
      Sample sample = new Sample();
      all.forEach(batch -> sample.addAll(batch, 3000));
      Collections.reverse(all);

      // One row in eight is the most that fits: 2,000 with a standard deviation of 42.
      assertThat(sample.size()).isBetween(1800, 2200);
      assertThat(
              sample.batches().stream()
                  .mapToDouble(batch -> Arrays.stream(batch.inverseProbabilities).sum())
                  .sum())
          .isEqualTo(8.0 * sample.size());
      kept.add(
          sample.batches().stream()
              .flatMap(batch -> Arrays.stream(batch.draws).boxed())
              .collect(Collectors.toSet()));
    }
    assertThat(kept.get(0)).isEqualTo(kept.get(1));
  }

  /** Only rows with a small draw are kept, and their blocks must not depend on that. */
  @Test
  void keptRowsAreDealtEvenly() {
    int[] blocks = new int[10];
    for (int row = 0; row < 10_000; row++) {
      blocks[Draws.deal(row * 1e-9, Draws.Purpose.BLOCK, 10)]++;
    }
    // R: qchisq(0.9999, 9) is 33.7.
    assertThat(Arrays.stream(blocks).mapToDouble(count -> Math.pow(count - 1000, 2) / 1000).sum())
        .isLessThan(33.7);
  }

  /** Positions of fixed-width rows are evenly spaced, which a weak hash would show. */
  @Test
  void drawsAreUniformAndIndependentBetweenRounds() {
    Draws first = new Draws(1, 1, "part-0.csv");
    Draws second = new Draws(1, 2, "part-0.csv");
    int[] cells = new int[100];
    for (long position = 0; position < 6_400_000; position += 64) {
      cells[10 * (int) (10 * first.at(position)) + (int) (10 * second.at(position))]++;
    }

    // R: qchisq(c(0.0001, 0.9999), 99) is 55 and 160.
    assertThat(Arrays.stream(cells).mapToDouble(count -> Math.pow(count - 1000, 2) / 1000).sum())
        .isBetween(55.0, 160.0);
  }
}
