package io.subglm.sampling;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.table.RowFilter;
import io.subglm.table.RowOrigin;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChunksTest {
  private static final int CHUNKS = 24_000;

  private static RowFilter.Positions in(Chunks chunks, String file) {
    return chunks.positionsOf(
        new RowOrigin() {
          @Override
          public String relativeName() {
            return file;
          }

          @Override
          public String describe(long position) {
            return file;
          }
        });
  }

  /** The numbers of the chunks that are taken, of 128 rows each. */
  private static List<Integer> taken(Chunks chunks, String file) {
    RowFilter.Positions positions = in(chunks, file);
    return IntStream.range(0, CHUNKS)
        .filter(chunk -> positions.test(128L * chunk))
        .boxed()
        .collect(Collectors.toList());
  }

  @Test
  void everyRunGivesOneChunkWhosePlaceGoesBySeedAndFile() {
    List<Integer> taken = taken(Chunks.forPilot(1, 1000), "a");
    assertThat(taken.stream().map(chunk -> chunk / 24))
        .hasSize(CHUNKS / 24)
        .doesNotHaveDuplicates();
    assertThat(taken.stream().map(chunk -> chunk % 24).distinct()).hasSize(24);
    assertThat(taken(Chunks.forPilot(2, 1000), "a")).isNotEqualTo(taken);
    assertThat(taken(Chunks.forPilot(1, 1000), "b")).isNotEqualTo(taken);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 6})
  void denserChunksIncludeThePilots(int times) {
    Chunks pilot = Chunks.forPilot(1, 1000);
    assertThat(taken(pilot.denser(times), "a"))
        .hasSize(times * CHUNKS / 24)
        .containsAll(taken(pilot, "a"));
  }

  @Test
  void theStretchesAreTheWantedRows() {
    RowFilter.Positions positions = in(Chunks.forPilot(3, 1000).denser(2), "a");
    List<Long> sought = new ArrayList<>();
    for (long at = positions.nextStretch(77); at < 50_000; at = positions.nextStretch(at)) {
      for (long end = positions.endOfStretch(at); at < Math.min(end, 50_000); at++) {
        sought.add(at);
      }
    }
    assertThat(sought)
        .isEqualTo(
            LongStream.range(77, 50_000).filter(positions).boxed().collect(Collectors.toList()));
  }

  @ParameterizedTest
  @CsvSource({"1e6, 24", "2e8, 24", "3e8, 48", "1e11, 768"})
  void theShareFallsWithTheRootOfTheRows(double rows, int multiplicity) {
    assertThat(Chunks.forPilot(1, (long) rows).multiplicity()).isEqualTo(multiplicity);
  }
}
