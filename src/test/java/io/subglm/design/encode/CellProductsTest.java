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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Small whole numbers make every sum exact, so sums by cell must give the definition's very bits.
 */
class CellProductsTest {
  private static final Glm GLM = Glm.of(Settings.empty().with(Option.FAMILY, "gaussian"));

  /** A basis is not whole. Its sums stay below 10⁵, where a last place is 10⁻¹¹. */
  private static final double ROUNDING = 1e-9;

  @TempDir Path folder;
  private Matrices matrices;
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
    Design design = designOf(formula);
    DesignBatch rows = scanAndCompare(design, Preconditioner.plain(design), 0);
    assertThat(rows.cells != null).isEqualTo(byCell);
  }

  /** The column rising has its 129th value in the third batch, and fine has in the first. */
  @ParameterizedTest
  @CsvSource({
    "y ~ s(x) + a, 1",
    "y ~ s(x) + s(z), 1",
    "y ~ s(x) + a + b + s(z) + (1 | c), 1",
    "'y ~ poly(x, 8) - 1', 0",
    "'y ~ poly(x, 4) + s(z) + a + b', 5",
    "'y ~ s(x) + s(z, by = x) + a', 11",
    "y ~ s(rising) + s(x) + a + b, 10",
    "y ~ s(fine) + s(x) + s(rising) + a, 19",
    "y ~ s(x) + s(z) + s(abs(x - z)) + a + wide + c + b, 19"
  })
  void aBasisInFewValuesLeavesTheDenseProducts(String formula, int left) throws IOException {
    Design design = designOf(formula);
    DesignBatch rows = scanAndCompare(design, Preconditioner.plain(design), ROUNDING);
    assertThat(rows.cells.rest.denseColumns).hasSize(left);
  }

  @Test
  void nothingIsLostWhenTheLastBundleOverflows() throws IOException {
    Design design = designOf("y ~ s(rising) + a");
    assertThat(scanAndCompare(design, Preconditioner.plain(design), ROUNDING).cells).isNull();
  }

  @Test
  void aColumnThatIsMixedWithAnotherNumberStaysDense() throws IOException {
    Design design = designOf("y ~ z + s(x)");
    Preconditioner mixing = Preconditioner.plain(design);
    mixing.addDenseStep(4, 1, 0.5);
    assertThat(scanAndCompare(design, mixing, ROUNDING).cells.rest.denseColumns)
        .containsExactly(0, 1, 4);
  }

  private Design designOf(String formula) throws IOException {
    matrices =
        new Matrices(
            Fits.table(
                folder,
                "y,x,z,a,b,c,wide,rising,fine",
                1300,
                i ->
                    Fits.line(
                        1,
                        small(),
                        small(),
                        level(4),
                        level(5),
                        level(12),
                        level(60),
                        i / 9,
                        random.nextInt(1000))));
    Design found = matrices.design(formula, "");
    return new Design(found.frame(), found.levels(), 1_000_000_000);
  }

  private DesignBatch scanAndCompare(Design design, Preconditioner preconditioner, double error)
      throws IOException {
    DesignBatch rows = design.newBatch();
    CellProducts.use(design, preconditioner, rows, 1);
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
          design.fill(reader.read(batch), preconditioner, rows);
          double[] weights = IntStream.range(0, rows.size).mapToDouble(i -> small()).toArray();
          double[] forms = new double[rows.size];
          Products.addCrossProduct(rows, weights, cross);
          Products.addWeightedSum(rows, weights, sum);
          Products.quadraticForms(rows, metric, forms);
          for (int i = 0; i < rows.size; i++) {
            double[] x = ProductsTest.rowOf(rows, i);
            assertThat(forms[i]).isCloseTo(metric.quadratic(x), within(error));
            Vectors.addTo(expectedSum, weights[i], x, order);
            for (int j = 0; j < order; j++) {
              Vectors.addTo(expectedCross[j], weights[i] * x[j], x, order);
            }
          }
        });
    CellProducts.finish(rows);
    assertThat(sum).containsExactly(expectedSum, within(error));
    for (int j = 0; j < order; j++) {
      assertThat(cross.toArray()[j]).containsExactly(expectedCross[j], within(error));
    }
    return rows;
  }

  private int small() {
    return random.nextInt(19) - 9;
  }

  private String level(int levels) {
    return "l" + random.nextInt(levels);
  }
}
