package io.subglm.io;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.settings.Option;
import io.subglm.table.Column;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;

/** Expected rows and offsets are recorded while the file is written. */
class SplitsTest {
  private Path file;

  @BeforeTry
  void createFile() throws IOException {
    file = Files.createTempFile("splits", ".csv");
  }

  @AfterTry
  void deleteFile() throws IOException {
    Files.delete(file);
  }

  @Property(tries = 150, seed = "20220101")
  void everyRowIsReadOnceAtAnySplitAndBufferSize(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 400) int splitSize,
      @ForAll @IntRange(min = 1, max = 200) int bufferSize,
      @ForAll boolean multiline)
      throws Exception {
    Random random = new Random(seed);
    String end = List.of("\n", "\r\n", "\r").get(random.nextInt(3));
    String separator = List.of(",", ";", "\t", "|").get(random.nextInt(4));
    StringBuilder text = new StringBuilder(random.nextBoolean() ? "A title" + end + end : "");
    text.append(String.join(separator, "id", "unused", "label"));
    List<String> expected = new ArrayList<>();
    for (int id = 0, rows = 1 + random.nextInt(40); id < rows; id++) {
      text.append(end).append(random.nextInt(8) == 0 ? separator + end + end : "");
      String label = "w".repeat(1 + random.nextInt(20));
      boolean quoted = random.nextBoolean();
      label += quoted ? separator + "\"" + (multiline ? end : "") + "z" : "";
      expected.add(id + ".0|" + label + "@" + text.length());
      text.append(id).append(separator).append("u".repeat(random.nextInt(12))).append(separator);
      text.append(quoted ? '"' + label.replace("\"", "\"\"") + '"' : label);
    }
    Files.writeString(file, text.append(random.nextBoolean() ? end : ""));

    Table table = Tables.open(Tables.input(file).with(Option.SPLIT_SIZE, splitSize), "id", "label");
    List<Column> columns = Tables.columns(table, "id", "label");

    assertThat(Tables.readSplits(table, columns, bufferSize)).isEqualTo(expected);
    assertThat(Tables.read(table, columns, true)).isEqualTo(expected);
  }
}
