package io.subglm.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.design.encode.Design;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Formulas that src/test/r/designs.R generated give the names and numbers of R's model.matrix. None
 * of them may be refused.
 */
class GeneratedFormulasTest {
  private static final Path FOLDER = Path.of(System.getProperty("designs", "src/test/resources/r"));
  private static final int NAME = 0;
  private static final int FIT = 1;
  private static final int NEW = 2;

  private static Matrices fitted;
  private static Matrices fresh;

  @BeforeAll
  static void openTables() throws IOException {
    fitted = new Matrices(FOLDER.resolve("designs-fit.csv"));
    fresh = new Matrices(FOLDER.resolve("designs-new.csv"));
  }

  static Stream<Arguments> cases() throws IOException {
    return Files.readAllLines(FOLDER.resolve("designs.tsv")).stream()
        .map(line -> List.of(line.split("\t")))
        .map(
            fields -> Arguments.of(fields.get(0), fields.get(1), fields.subList(2, fields.size())));
  }

  @ParameterizedTest(name = "{0} where {1}")
  @MethodSource("cases")
  void givesTheMatrixOfR(String formula, String subset, List<String> fromR) throws IOException {
    Design design = fitted.design(formula, subset);
    List<String> names = every(fromR, NAME);
    assertThat(design.names()).isEqualTo(names.subList(3, names.size()));
    assertSums(fitted.rows(design), names, every(fromR, FIT));
    if (!fromR.get(NEW).equals("NA")) {
      assertSums(fresh.rows(fresh.saved(design)), names, every(fromR, NEW));
    }
    // The printed formula has the same columns under other names.
    assertSums(
        fitted.rows(fitted.design(design.frame().completedFormula(), subset)),
        names,
        every(fromR, FIT));
  }

  private static List<String> every(List<String> triples, int field) {
    return IntStream.range(0, triples.size() / 3)
        .mapToObj(k -> triples.get(3 * k + field))
        .collect(Collectors.toList());
  }

  private static void assertSums(
      Map<Integer, double[]> rows, List<String> names, List<String> expected) {
    assertThat(rows).hasSize(Integer.parseInt(expected.get(0)));
    for (int j = 1; j < names.size(); j++) {
      double sum = 0;
      double size = 0;
      for (Map.Entry<Integer, double[]> row : rows.entrySet()) {
        sum += row.getValue()[j - 1] * Math.sin(row.getKey());
        size += Math.abs(row.getValue()[j - 1]);
      }
      assertThat(sum)
          .as(names.get(j))
          .isCloseTo(Double.parseDouble(expected.get(j)), within(1e-9 * size + 1e-11));
    }
  }
}
