package io.subglm.fit.absorb;

import io.subglm.design.encode.DesignBatch;
import io.subglm.fit.cluster.ScoredRows;
import io.subglm.linalg.Vectors;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.stream.IntStream;

/** For robust and clustered errors: each x less its weighted projection on the effects. */
final class Residuals implements ScoredRows.Source {
  private static final long serialVersionUID = 1L;

  private final Layout layout;
  private final Point point;

  /** By column and level. */
  private final double[][] projection;

  Residuals(Layout layout, Point point, double[][] projection) {
    this.layout = layout;
    this.point = point;
    this.projection = projection;
  }

  @Override
  public ScoredRows open(RowTally tally) {
    int size = layout.problem.design.size();
    DesignBatch left =
        new DesignBatch(size, IntStream.range(0, size).toArray(), 0, RowBatch.CAPACITY);
    return new EffectRows(layout.problem, layout, point, tally) {
      @Override
      public DesignBatch read(RowBatch batch) {
        subtract(super.read(batch), levels, left);
        return left;
      }
    };
  }

  private void subtract(DesignBatch rows, int[][] levels, DesignBatch left) {
    left.size = rows.size;
    System.arraycopy(rows.weight, 0, left.weight, 0, rows.size);
    for (int j = 0; j < left.order; j++) {
      Arrays.fill(left.dense[j], 0);
      for (int[] ofFactor : levels) {
        for (int i = 0; i < rows.size; i++) {
          left.dense[j][i] -= projection[j][ofFactor[i]];
        }
      }
    }
    for (int k = 0; k < rows.dense.length; k++) {
      Vectors.addTo(left.dense[rows.denseColumns[k]], 1, rows.dense[k], rows.size);
    }
    for (int s = 0; s < rows.sparseValues.length; s++) {
      for (int i = 0; i < rows.size; i++) {
        left.dense[rows.sparseColumns[s][i]][i] += rows.sparseValues[s][i];
      }
    }
  }
}
