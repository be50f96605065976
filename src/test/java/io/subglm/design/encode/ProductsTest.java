package io.subglm.design.encode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.subglm.linalg.Symmetric;
import io.subglm.linalg.VectorApi;
import io.subglm.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Small whole numbers make every sum exact, so all kernels must give the definition's very bits.
 */
class ProductsTest {
  private static final int LEVELS = 3;

  private final Random random = new Random(1);

  /** Sparse slots stand before, among and after the dense columns. */
  private DesignBatch draw(int denseCount, int sparseCount, int size) {
    List<Integer> dense = new ArrayList<>();
    int[] firsts = new int[sparseCount];
    int order = 0;
    for (int k = 0, s = 0; k < denseCount || s < sparseCount; ) {
      if (s < sparseCount && 2 * k >= s * denseCount) {
        firsts[s++] = order;
        order += LEVELS;
      } else {
        dense.add(order++);
        k++;
      }
    }
    DesignBatch rows =
        new DesignBatch(order, dense.stream().mapToInt(j -> j).toArray(), sparseCount, size);
    rows.size = size;
    Stream.of(rows.dense, rows.sparseValues, new double[][] {rows.weight})
        .flatMap(Arrays::stream)
        .forEach(values -> Arrays.setAll(values, i -> random.nextInt(19) - 9));
    Arrays.setAll(
        rows.sparseColumns, s -> random.ints(size, firsts[s], firsts[s] + LEVELS).toArray());
    return rows;
  }

  static double[] rowOf(DesignBatch rows, int i) {
    double[] x = new double[rows.order];
    for (int k = 0; k < rows.dense.length; k++) {
      x[rows.denseColumns[k]] = rows.dense[k][i];
    }
    for (int s = 0; s < rows.sparseValues.length; s++) {
      x[rows.sparseColumns[s][i]] = rows.sparseValues[s][i];
    }
    return x;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyShapeGivesTheDefinition(boolean onVectors) {
    for (int dense : new int[] {0, 1, 2, 3, 4, 5, 7, 8, 13}) {
      for (int size : new int[] {0, 1, 7, 16, 37}) {
        DesignBatch rows = draw(dense, size % 4, size);
        rows.onVectors = onVectors;
        double[][] expected = new double[rows.order][rows.order];
        for (int i = 0; i < size; i++) {
          double[] x = rowOf(rows, i);
          for (int j = 0; j < x.length; j++) {
            Vectors.addTo(expected[j], rows.weight[i] * x[j], x, x.length);
          }
        }
        Symmetric sum = new Symmetric(rows.order);
        Products.addCrossProduct(rows, rows.weight, sum);
        assertThat(Arrays.asList(sum.toArray())).containsExactly(expected);
        double[] forms = random.doubles(size).toArray();
        Products.quadraticForms(rows, sum, forms);
        for (int i = 0; i < size; i++) {
          assertThat(forms[i]).isCloseTo(sum.quadratic(rowOf(rows, i)), within(0.0));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sharedColumnsGiveWhatEachPairGivesAlone(boolean onVectors) {
    for (int dense : new int[] {0, 1, 5, 8}) {
      for (int size : new int[] {0, 7, 37}) {
        DesignBatch rows = draw(dense, size % 4, size);
        rows.onVectors = onVectors;
        double[][] values =
            Stream.generate(() -> random.ints(size, -3, 4).asDoubleStream().toArray())
                .limit(6)
                .toArray(double[][]::new);
        Symmetric[] sums = SharedColumns.crossProducts(rows, rows.weight, values);
        double[][] forms = new double[sums.length][size];
        SharedColumns.quadraticForms(rows, sums, forms);
        for (int pair = 0; pair < sums.length; pair++) {
          Symmetric alone = new Symmetric(rows.order);
          Vectors.multiply(values[pair], values[pair], rows.weight, size);
          Products.addCrossProduct(rows, values[pair], alone);
          assertThat(sums[pair].toArray()).isDeepEqualTo(alone.toArray());
          for (int i = 0; i < size; i++) {
            assertThat(forms[pair][i]).isCloseTo(alone.quadratic(rowOf(rows, i)), within(0.0));
          }
        }
      }
    }
  }

  /** Otherwise the tests above would compare the scalar kernels twice. */
  @Test
  void theVectorKernelsAreFoundFromJava17On() {
    assumeTrue(!System.getProperty("java.vm.info").contains("emulated-client"));
    assertThat(VectorApi.isAvailable()).isEqualTo(Runtime.version().feature() >= 17);
  }
}
