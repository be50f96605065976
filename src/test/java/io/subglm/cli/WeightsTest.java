package io.subglm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.subglm.io.Written;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An expression in --weights. The estimate of y ~ 1 is the weighted mean, which is exact. */
class WeightsTest {
  @TempDir Path folder;

  private Path table(String header) throws IOException {
    return Written.text(folder.resolve("t.csv"), header + "\n1,1,2,1\n2,3,1,1\n4,1,5,2\n");
  }

  private static double mean(Path table, String options) {
    return Fits.fit(table, "y ~ 1", options).beta()[0];
  }

  @Test
  void aColumnsNameWinsOverTheExpressionThatItSpells() throws IOException {
    assertThat(mean(table("y,a,b,c"), "weights=a*b")).isCloseTo(2.8, within(1e-12));
    assertThat(mean(table("y,a,b,a*b"), "weights=a*b")).isCloseTo(2.75, within(1e-12));
    assertThat(mean(table("y,a,b,A*B"), "weights=a*b")).isCloseTo(2.75, within(1e-12));
    assertThat(mean(table("y,a,b,w(%"), "weights=w(%")).isCloseTo(2.75, within(1e-12));
  }

  @Test
  void slipsAreNamed() throws IOException {
    Path table = table("y,a,b,w(%");
    assertThatThrownBy(() -> mean(table, "weights=v(%"))
        .hasMessageContainingAll("did you mean 'w(%'?", "in --weights at character 3");
    assertThatThrownBy(() -> mean(table, "weights=a*z")).hasMessageContaining("no column 'z'");
    assertThatThrownBy(() -> mean(table, "weights=2")).hasMessageContaining("no column '2'");
    assertThatThrownBy(() -> mean(table, "weights=a-b"))
        .hasMessageContaining("a weight cannot be negative, and column 'a' holds 1 and column 'b'");
  }

  /** The weights 2, 3 and 5 have the mean 2.8 and the deviance 15.6. */
  @Test
  void predictAndEvaluateWeighAlike() throws IOException {
    Path table = table("y,a,b,c");
    Path model = folder.resolve("model.json");
    try (OutputStream out = Files.newOutputStream(model)) {
      Fits.fit(table, "y ~ 1", "weights=a*b").write(out);
    }
    assertThat(Files.readString(model)).contains("\"format_version\" : 2");
    Path lacking = Written.text(folder.resolve("lacking.csv"), "y,a\n1,1\n2,3\n4,1\n");
    for (String command : new String[] {"predict", "evaluate"}) {
      Path output = folder.resolve(command);
      assertThat(
              new Outcome(command, "--model", model, "--input", table, "--output", output)
                  .succeeded()
                  .out)
          .contains("15.60000");
      assertThat(
              new Outcome(
                      command,
                      "--model",
                      model,
                      "--input",
                      lacking,
                      "--output",
                      output,
                      "--overwrite")
                  .succeeded()
                  .err)
          .contains("unweighted, since the input has no column 'b'");
    }
  }

  /** The mean of a is 3 over both partitions, so the weights are 1 and 3, and not 1 and 2. */
  @Test
  void weightsLearnFromPartitionsOutsideTheSubset() throws IOException {
    Written.text(folder.resolve("t/p=1/a.csv"), "y,a\n0,1\n4,3\n");
    Written.text(folder.resolve("t/p=2/a.csv"), "y,a\n9,4\n9,4\n");
    assertThat(mean(folder.resolve("t"), "subset=p<2 weights=pmin(a,mean(a))"))
        .isCloseTo(3, within(1e-12));
  }

  @Test
  void theColumnOfByMayWeigh() throws IOException {
    Path table = Written.text(folder.resolve("t.csv"), "y,a,c\n0,1,2\n4,3,2\n1,1,3\n2,1,3\n");
    new Outcome(
            "fit",
            "--input",
            table,
            "--output",
            folder.resolve("m"),
            "--formula",
            "y ~ 1",
            "--by",
            "c",
            "--weights",
            "a * c")
        .succeeded();
    assertThat(new Outcome("summary", "--model", folder.resolve("m/c=2")).succeeded().out)
        .containsPattern("\\(Intercept\\) +3\\.0000");
  }
}
