package io.subglm.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/**
 * The tables that the scripts in src/test/r write as lines of a kind, a formula, options, a name
 * and numbers.
 */
public final class FromR {
  private FromR() {}

  /** For each case of this kind: the formula, the options, and by name R's numbers. */
  public static Stream<Arguments> cases(String file, String kind) throws IOException {
    Map<List<String>, Map<String, double[]>> cases = new LinkedHashMap<>();
    for (String line : Files.readAllLines(Path.of("src/test/resources/r", file))) {
      List<String> fields = List.of(line.split("\t", -1));
      if (fields.get(0).equals(kind)) {
        cases
            .computeIfAbsent(fields.subList(1, 3), key -> new LinkedHashMap<>())
            .put(fields.get(3), fields.stream().skip(4).mapToDouble(Double::parseDouble).toArray());
      }
    }
    return cases.entrySet().stream()
        .map(one -> Arguments.of(one.getKey().get(0), one.getKey().get(1), one.getValue()));
  }
}
