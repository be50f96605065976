package io.subglm.fit.update;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However a table grows, its parts stay few, and a night seldom reads an old file. */
class PackingTest {
  private static final Piece ANY = new Piece(null, null, null, null, null, null, null, null, false);

  private static FileStamp file(int day) {
    return new FileStamp(String.format("%05d", day), 1_000, "", "", "");
  }

  private static List<Part> after(Packing packing) {
    List<Part> parts = new ArrayList<>(packing.kept);
    packing.groups.forEach(files -> parts.add(new Part(files, List.of(ANY))));
    return parts;
  }

  @ParameterizedTest
  @CsvSource({"40, 512", "500, 64", "2000, 8"})
  void tenYearsOfDaysKeepWithinTheLimit(int order, int most) {
    List<Part> parts = List.of();
    long bytes = 0;
    for (int day = 0; day < 3_650; day++) {
      Packing packing = new Packing(parts, List.of(file(day)), order);
      parts = after(packing);
      bytes += packing.bytesToRead();
      assertThat(parts).hasSizeLessThanOrEqualTo(most);
    }
    assertThat(Part.filesOf(parts).stream().map(file -> file.name).distinct()).hasSize(3_650);
    assertThat(bytes / 1_000.0 / 3_650).as("reads of each file").isLessThan(15);
  }

  @Test
  void manySmallFilesShareParts() {
    List<FileStamp> files =
        IntStream.range(0, 12_800).mapToObj(PackingTest::file).collect(Collectors.toList());
    assertThat(new Packing(List.of(), files, 10).groups)
        .hasSize(128)
        .allMatch(group -> group.size() == 100);
    assertThat(new Packing(List.of(), files.subList(0, 512), 10).groups).hasSize(512);
  }
}
