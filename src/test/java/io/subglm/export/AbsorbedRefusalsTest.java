package io.subglm.export;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The absorbed effects that cannot be exported. */
class AbsorbedRefusalsTest {
  @TempDir Path folder;

  @Test
  void absorbedLevelsBeyondTheLengthOfAQueryAreRefused() throws IOException {
    Path data = Fits.table(folder, "y,a", 1000, i -> Fits.line(i % 7, "n".repeat(9000) + i / 2));
    new Outcome("export", "--model", Fits.saved(folder, data, "y ~ 1 | a", ""), "--format", "sql")
        .refused("each of 500 levels", "join effects.csv");
  }

  @Test
  void absorbedLevelsThatAreEditedOrAbsentAreRefused() throws IOException {
    Path saved =
        Fits.saved(
            folder,
            Fits.table(folder, "y,a", 6, i -> Fits.line(i, "level" + i % 2)),
            "y ~ 1 | a",
            "");
    Path effects = saved.resolve("effects.csv");
    assertThat(
            new Outcome("export", "--model", saved, "--format", "sql", "--dialect", "hive")
                .succeeded()
                .out)
        .contains("WHEN 'level1' THEN");
    Files.writeString(effects, Files.readString(effects).replace("level1", "other"));
    new Outcome("export", "--model", saved, "--format", "sql")
        .refused("'other'", "does not match its key");
    Files.delete(effects);
    new Outcome("export", "--model", saved, "--format", "sql").refused("must hold its effects.csv");
  }
}
