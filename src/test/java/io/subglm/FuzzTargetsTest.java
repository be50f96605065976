package io.subglm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.table.CsvFuzzTarget;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the targets of {@code jobs/fuzz} on seeded mutations, and on inputs that once failed. */
class FuzzTargetsTest {
  private static final String TABLE =
      "y,x,g\r\n1,-2.5e3,\"a \"\"b\"\"\"\n0,NA,\"c\nd\"\n1,\"1,234.5\",\n";

  @Test
  void mutatedTablesAreReadAlikeOrRefused() throws IOException {
    Random random = new Random(1);
    for (int trial = 0; trial < 1500; trial++) {
      CsvFuzzTarget.fuzzerTestOneInput(mutated(TABLE, random));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1y,x,\r\n1\\Nx,2", "\"b\nc\";\n1\u0084\n2\n3\n"})
  void tablesThatJazzerFound(String table) throws IOException {
    CsvFuzzTarget.fuzzerTestOneInput(table.getBytes(StandardCharsets.ISO_8859_1));
  }

  /** Replaces a few short runs by others from the same text. */
  private static byte[] mutated(String text, Random random) {
    StringBuilder changed = new StringBuilder(text);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(changed.length());
      int from = random.nextInt(text.length() - 3);
      changed.replace(at, at + random.nextInt(4), text.substring(from, from + random.nextInt(4)));
    }
    return changed.toString().getBytes(UTF_8);
  }
}
