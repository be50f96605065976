package io.subglm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.error.InputException;
import io.subglm.table.PartitionFilter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files of a partition that is ruled out are never opened. */
class PartitionFilterTest {
  private static final PartitionFilter FROM_2020 =
      batch -> {
        boolean[] out = new boolean[batch.size()];
        for (int row = 0; row < out.length && batch.columns().get(0).name().equals("year"); row++) {
          out[row] = !(batch.numbers[0][row] >= 2020);
        }
        return out;
      };

  @TempDir Path folder;

  @Test
  void ruledOutFilesMayBeUnreadable() throws IOException {
    for (int year = 1400; year < 2020; year++) {
      Written.text(folder.resolve("year=" + year + "/g=a/f"), "Obj\1");
    }
    Written.text(folder.resolve("year=2020/g=b/f"), "y\n5\n");
    Table table = open();
    assertThat(Tables.read(table, Tables.columns(table, "y", "year", "g"), false))
        .containsExactly("5.0|2020.0|b");
    assertThat(table.listedFiles()).hasSize(621);
    assertThat(table.files())
        .extracting(InputFile::relativeName)
        .containsExactly("year=2020/g=b/f");
  }

  @Test
  void ownColumnHidesTheKey() throws IOException {
    Written.text(folder.resolve("year=2019/f"), "y,year\n1,2021\n");
    assertThat(open().files()).hasSize(1);
    Written.text(folder.resolve("year=2020/f"), "y,year\n1,2021\n");
    assertThat(open().files()).hasSize(2);
  }

  @Test
  void noPartitionLeftIsAnError() throws IOException {
    for (String content : List.of("y\n1\n", "Obj\1")) {
      Written.text(folder.resolve("year=2019/f"), content);
      assertThatThrownBy(this::open)
          .isInstanceOf(InputException.class)
          .hasMessageContaining("every partition");
    }
  }

  private Table open() throws IOException {
    return Table.open(Tables.CONF, Tables.input(folder), List.of("y"), FROM_2020);
  }
}
