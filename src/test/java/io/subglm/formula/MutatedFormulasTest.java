package io.subglm.formula;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Slips in the formulas that seed the fuzzer give a design or a clear error, and both occur. */
class MutatedFormulasTest {
  private static final int TRIALS = 300;

  static List<String> seeds() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/formula-seeds.txt"));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void giveADesignOrAreRefused(String seed) {
    assertThat(FormulaFuzzTarget.givesDesign(seed.getBytes(UTF_8))).isTrue();
    Random random = new Random(1);
    int accepted = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      int at = random.nextInt(seed.length());
      int from = random.nextInt(seed.length() - 3);
      StringBuilder changed =
          new StringBuilder(seed)
              .replace(at, at + random.nextInt(4), seed.substring(from, from + random.nextInt(4)));
      accepted += FormulaFuzzTarget.givesDesign(changed.toString().getBytes(UTF_8)) ? 1 : 0;
    }
    assertThat(accepted).isBetween(TRIALS / 20, TRIALS - TRIALS / 20);
  }
}
