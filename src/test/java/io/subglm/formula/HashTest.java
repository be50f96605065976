package io.subglm.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.io.Written;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import io.subglm.testing.Saved;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The values are those of src/test/r/hashes.R. They are a promise, and never change. */
class HashTest {
  private static final Map<String, Double> FROM_R = new HashMap<>();

  @TempDir Path folder;

  @BeforeAll
  static void readR() throws IOException {
    Saved.rows(Path.of("src/test/resources/r/hashes.csv"))
        .forEach(row -> FROM_R.put(row.get("x"), Double.valueOf(row.get("hash"))));
  }

  private static double[] values(Path table, String expression) throws IOException {
    Matrices matrices = new Matrices(table);
    return matrices.rows(matrices.design(expression + " ~ 1", "")).values().stream()
        .mapToDouble(row -> row[0])
        .toArray();
  }

  private static double[] fromR(List<String> texts) {
    return texts.stream().mapToDouble(FROM_R::get).toArray();
  }

  private Path column(List<String> texts) {
    return Fits.table(folder, "y,x", texts.size(), i -> "1," + texts.get(i));
  }

  @Test
  void textsHashAsTheValuesThatTheySpell() throws IOException {
    List<String> texts = List.copyOf(FROM_R.keySet());
    assertThat(values(column(texts), "hash(x)")).containsExactly(fromR(texts));
  }

  @Test
  void numbersHashAsTheirTextsDo() throws IOException {
    List<String> texts = List.of("0", "-0.0", "007", "-2.5", "1e5", "0.1", "9007199254740991");
    assertThat(values(column(texts), "hash(x + 0)")).containsExactly(fromR(texts));
    assertThat(values(column(texts), "hash(factor(x))")).containsExactly(fromR(texts));
  }

  @Test
  void parquetsTypesHashAsTextDoes() throws IOException {
    Path table =
        Written.parquet(
            folder.resolve("t.parquet"),
            "required int32 i; required float f; required boolean b; required int64 id;"
                + " required int32 d (DATE); required int64 t (TIMESTAMP(MILLIS,true));",
            2,
            (row, k) ->
                row.append("i", 7)
                    .append("f", 0.1f)
                    .append("b", true)
                    .append("id", 9007199254740993L + k)
                    .append("d", 19791)
                    .append("t", 1709985600000L));
    Map<String, String> texts =
        Map.of(
            "i", "7",
            "f", "0.1",
            "b", "TRUE",
            "id", "9007199254740993",
            "d", "2024-03-09",
            "as.Date(d)", "2024-03-09",
            "t", "2024-03-09 12:00");
    for (Map.Entry<String, String> text : texts.entrySet()) {
      assertThat(values(table, "hash(" + text.getKey() + ")")[0])
          .as(text.getKey())
          .isEqualTo(FROM_R.get(text.getValue()));
    }
  }

  @Test
  void aMissingValueHasNoHashAndARoundedOneIsRefused() throws IOException {
    assertThat(values(column(List.of("7", "", "1")), "hash(x)"))
        .containsExactly(fromR(List.of("7", "1")));
    assertThatThrownBy(() -> values(column(List.of("7", "9007199254740993")), "hash(x)"))
        .hasMessageContaining("--text-columns");
  }

  /** The limit is R's qchisq(0.9999, 19). */
  @Test
  void consecutiveIdentifiersSpreadEvenly() throws IOException {
    List<IntFunction<String>> kinds =
        List.of(i -> "1," + i, i -> "1,P" + i, i -> "1," + (1_700_000_000_000_000_000L + i));
    for (IntFunction<String> line : kinds) {
      int[] counts = new int[20];
      for (double hash : values(Fits.table(folder, "y,x", 4000, line), "hash(x)")) {
        counts[(int) (20 * hash)]++;
      }
      double statistic = 0;
      for (int count : counts) {
        statistic += (count - 200.0) * (count - 200.0) / 200;
      }
      assertThat(statistic).isLessThan(50.795);
    }
  }

  @Test
  void sqlRefusesItByName() throws IOException {
    for (String term : List.of("hash(g)", "I(hash(k)<0.5)")) {
      Path file = folder.resolve("model.json");
      try (OutputStream out = Files.newOutputStream(file)) {
        Fits.fit(Fits.TABLE, "x ~ " + term, "").write(out);
      }
      new Outcome("export", "--model", file, "--format", "sql")
          .refused("hash() cannot be written in SQL");
    }
  }
}
