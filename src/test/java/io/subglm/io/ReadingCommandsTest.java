package io.subglm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.api.FittedModel;
import io.subglm.api.Subglm;
import io.subglm.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.orc.storage.ql.exec.vector.DoubleColumnVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rules of reading, through whole commands and saved models. Group means give the answers. */
class ReadingCommandsTest {
  @TempDir Path folder;

  @Test
  void modelWithoutItsRowNamesKeepsTheColumnX() throws IOException {
    Path data = Written.text(folder.resolve("t.csv"), "\"\",y,x\n1,1,0\n2,3,0\n3,4,1\n4,6,1\n");
    FittedModel model = fit("y ~ . - X", "--input", data);
    assertThat(model.terms()).containsExactly("(Intercept)", "x");
    assertThat(model.predict(Map.of("x", 1)).mean()).isCloseTo(5, within(1e-9));
  }

  @Test
  void modelWithTheLevelNullKeepsPredictingWithIt() throws IOException {
    Path data = Written.text(folder.resolve("t.csv"), "y,g\n1,a\n3,a\n4,NULL\n6,NULL\n7,b\n");
    assertThat(fit("y ~ g", "--input", data).terms()).containsExactly("(Intercept)", "gb");
    assertThat(predict(data)).containsExactly(2.0, 2.0, null, null, 7.0);
    fit("y ~ g", "--input", data, "--null-is-level");
    forget("null-is-level");
    assertThat(predict(data)).containsExactly(2.0, 2.0, 5.0, 5.0, 7.0);
  }

  @Test
  void modelReadsFloatsAsItsFitDid() throws IOException {
    Path data =
        Written.orc(
            folder.resolve("t"),
            "y:double,dose:float",
            4,
            (batch, i) -> {
              ((DoubleColumnVector) batch.cols[0]).vector[i] = i;
              ((DoubleColumnVector) batch.cols[1]).vector[i] = i < 2 ? 0.1 : 0.2;
            });
    assertThat(fit("y ~ factor(dose)", "--input", data).terms()).contains("factor(dose)0.2");
    assertThat(predict(data)).containsExactly(0.5, 0.5, 2.5, 2.5);
    assertThat(fit("y ~ factor(dose)", "--input", data, "--binary-floats").terms())
        .contains("factor(dose)0.200000002980232");
    forget("binary-floats");
    assertThat(predict(data)).containsExactly(0.5, 0.5, 2.5, 2.5);
  }

  @Test
  void modelCountsTimesInTheUnitOfItsFit() throws IOException {
    Path millis =
        Written.parquet(
            folder.resolve("a"),
            "required int32 y; required int32 t (TIME(MILLIS,true));",
            4,
            (row, i) -> row.append("y", i).append("t", i / 2 * 1000));
    Path micros =
        Written.parquet(
            folder.resolve("b"),
            "required int64 t (TIME(MICROS,true));",
            1,
            (row, i) -> row.add("t", 1_000_000L));
    fit("y ~ t", "--input", millis);
    assertThat(predict(micros)).containsExactly(2.5);
  }

  @Test
  void sampledFitOfAListWarnsOfATotalRow() throws IOException {
    Written.text(
        folder.resolve("d/a.csv"),
        "y,x\n" + "1,0\n3,0\n#\n4,1\n6,1\n".repeat(10_000) + "140000,20000\n");
    Path list = Written.text(folder.resolve("list"), "d/a.csv\n");
    FittedModel model =
        fit(
            "y ~ x",
            "--input-list",
            list,
            "--comment",
            "#",
            "--split-size",
            50_000,
            "--pilot-size",
            500);
    assertThat(model.warnings()).anyMatch(warning -> warning.contains("total"));
  }

  private FittedModel fit(String formula, Object... options) throws IOException {
    Path output = folder.resolve("model");
    List<Object> words =
        new ArrayList<>(List.of("fit", "--formula", formula, "--output", output, "--overwrite"));
    words.addAll(List.of(options));
    new Outcome(words.toArray()).succeeded();
    return Subglm.load(Tables.CONF, output.toString());
  }

  /** Makes the saved model like one of a release that did not have the option. */
  private void forget(String option) throws IOException {
    Path file = folder.resolve("model/model.json");
    String saved = Files.readString(file);
    String without = saved.replaceFirst(",\\s*\"[a-z.]*" + option + "\"\\s*:\\s*\"true\"", "");
    assertThat(without).isNotEqualTo(saved);
    Files.writeString(file, without);
  }

  /** To nine places; null where a row has none. */
  private List<Double> predict(Path data) throws IOException {
    Path output = folder.resolve("scores");
    new Outcome(
            "predict",
            "--model",
            folder.resolve("model"),
            "--input",
            data,
            "--output",
            output,
            "--overwrite")
        .succeeded();
    return Files.readAllLines(output.resolve("part-00000.csv")).stream()
        .skip(1)
        .map(
            line ->
                line.matches("-?\\d.*") ? Math.rint(1e9 * Double.parseDouble(line)) / 1e9 : null)
        .collect(Collectors.toList());
  }
}
