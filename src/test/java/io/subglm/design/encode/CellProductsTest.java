package io.subglm.design.encode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.design.frame.FrameReader;
import io.subglm.family.Glm;
import io.subglm.formula.Matrices;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.RowTally;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Small whole numbers make every sum exact, so sums by cell must give the definition's very bits.
 */
class CellProductsTest {
  private static final Glm GLM = Glm.of(Settings.empty().with(Option.FAMILY, "gaussian"));

  @TempDir Path folder;
  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({
    "y ~ a + b, true",
    "y ~ x + a + z + b + c, true",
    "y ~ x + a * b - 1, true",
    "y ~ a + wide + x + c + b, true",
    "y ~ x + I(z > 0) + a + c, true",
    "y ~ x * a + b, false",
    "y ~ x + a, false"
  })
  void sumsAndFormsAreThoseOfTheDefinition(String formula, boolean byCell) throws IOException {
    Matrices matrices =
        new Matrices(
            Fits.table(
                folder,
                "y,x,z,a,b,c,wide",
                1300,
                i -> Fits.line(1, small(), small(), level(4), level(5), level(12), level(60))));
    Design found = matrices.design(formula, "");
    Design design = new Design(found.frame(), found.levels(), 1_000_000_000);
    DesignBatch rows = design.newBatch();
    CellProducts.use(design, rows, 1);
    assertThat(rows.cells != null).isEqualTo(byCell);

    int order = design.size();
    Symmetric metric = new Symmetric(order);
    IntStream.range(0, order).forEach(j -> Arrays.setAll(metric.lowerRow(j), k -> small()));
    Symmetric cross = new Symmetric(order);
    double[] sum = new double[order];
    double[][] expectedCross = new double[order][order];
    double[] expectedSum = new double[order];
    FrameReader reader =
        FrameReader.withLevels(design.frame(), GLM, new RowTally(0), design.levels());
    matrices.scan(
        design.frame().columns(),
        batch -> {
          design.fill(reader.read(batch), Preconditioner.plain(design), rows);
          double[] weights = IntStream.range(0, rows.size).mapToDouble(i -> small()).toArray();
          double[] forms = new double[rows.size];
          Products.addCrossProduct(rows, weights, cross);
          Products.addWeightedSum(rows, weights, sum);
          Products.quadraticForms(rows, metric, forms);
          for (int i = 0; i < rows.size; i++) {
            double[] x = ProductsTest.rowOf(rows, i);
            assertThat(forms[i]).isCloseTo(metric.quadratic(x), within(0.0));
            Vectors.addTo(expectedSum, weights[i], x, order);
            for (int j = 0; j < order; j++) {
              Vectors.addTo(expectedCross[j], weights[i] * x[j], x, order);
            }
          }
        });
    CellProducts.finish(rows);
    assertThat(sum).containsExactly(expectedSum);
    assertThat(Arrays.asList(cross.toArray())).containsExactly(expectedCross);
  }

  private int small() {
    return random.nextInt(19) - 9;
  }

  private String level(int levels) {
    return "l" + random.nextInt(levels);
  }
}
