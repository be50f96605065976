package io.subglm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.io.Written;
import io.subglm.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code predict --type rows} and {@code --type matrix}. The R package compares them with glm. */
class DesignRowsTest {
  @TempDir static Path folder;
  private static Path table;

  @BeforeAll
  static void fit() throws IOException {
    table =
        Written.text(
            folder.resolve("t.csv"),
            "y,x,g,w\n0,0,a,1\n1,2,a,2\n2,1,a,1\n3,1,b,1\n0,0,b,3\n5,3,b,1\n1,4,b,1\n");
    fit("model", "--formula", "y ~ g * x + offset(2 * w)", "--weights", "w + 1");
  }

  private static void fit(String name, Object... more) {
    run(List.of("fit", "--input", table, "--output", folder.resolve(name)), more).succeeded();
  }

  private static Outcome run(List<Object> words, Object... more) {
    return new Outcome(Stream.concat(words.stream(), Stream.of(more)).toArray());
  }

  private static Outcome predict(String model, Path input, Object... more) {
    return run(
        List.of(
            "predict",
            "--model",
            folder.resolve(model),
            "--input",
            input,
            "--overwrite",
            "--output",
            folder.resolve("out")),
        more);
  }

  /** The lines without their first field, which is the linear predictor. */
  private static List<String> written() throws IOException {
    return Files.readAllLines(folder.resolve("out/part-00000.csv")).stream()
        .map(line -> line.substring(line.indexOf(',') + 1).replaceAll("\\.0\\b", ""))
        .collect(Collectors.toList());
  }

  @Test
  void writesWhatTheModelReadsOfEachRow() throws IOException {
    Path rows =
        Written.text(folder.resolve("new.csv"), "y,x,g,w\n7,3,b,2\n1,,a,1\n,5,a,4\n2,6,c,1\n");
    predict("model", rows, "--type", "matrix", "--unseen", "empty").succeeded();
    assertThat(written())
        .containsExactly(
            "(offset),(response),(weight),0:(Intercept),1:gb,2:x,3:gb:x",
            "4,7,3,1,1,3,3",
            ",,,,,,",
            "8,,,1,0,5,0",
            ",,,,,,");
    predict("model", rows, "--type", "rows", "--unseen", "reference").succeeded();
    assertThat(written())
        .containsExactly("(offset),(response),(weight)", "4,7,3", ",,", "8,,", "2,2,2");
  }

  @Test
  void refusesSeveralModels() {
    fit("groups", "--formula", "y ~ x", "--by", "g");
    predict("groups", table, "--type", "matrix").refused("one linear predictor");
  }
}
