package io.subglm.sampling;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Products;
import io.subglm.linalg.Symmetric;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Scores rows by the criterion. Under {@code leverage} three more scores guard against rows that
 * matter without having leverage: those far out where the curvature is still small, those that
 * dominate Pearson's statistic, and those that dominate the robust variance.
 */
public final class Scorer implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Rows of a score table. */
  static final int CRITERION = 0;

  static final int REACH = 1;
  static final int MISFIT = 2;
  static final int INFLUENCE = 3;
  static final int LEVERAGE = 4;

  private final Criterion criterion;
  private final @Nullable Symmetric norm;
  private final @Nullable Symmetric inverseMetric;
  private final int scoreCount;

  /**
   * @param inverseMetric H⁻¹, in the working columns of {@code basis}
   * @param anchored whether the stopping rule will ask for every row's reach
   */
  public Scorer(
      Criterion criterion,
      Symmetric inverseMetric,
      Preconditioner basis,
      boolean anchored,
      boolean robust) {
    this.criterion = criterion;
    this.inverseMetric = anchored || criterion == Criterion.LEVERAGE ? inverseMetric : null;
    scoreCount =
        !anchored || criterion != Criterion.LEVERAGE ? 1 : robust ? INFLUENCE + 1 : MISFIT + 1;
    double[] ones = new double[inverseMetric.order()];
    Arrays.fill(ones, 1);
    // Both of the paper's norms are taken in the design's own columns.
    norm =
        criterion == Criterion.MV
            ? inverseMetric.sandwich(Symmetric.diagonal(ones).transformed(basis::fromDesignRow))
            : criterion == Criterion.MVC
                ? Symmetric.diagonal(ones).transformed(basis::fromDesignCoefficients)
                : null;
  }

  /** The number of scores that are in use, from the top of a table. */
  int scoreCount() {
    return scoreCount;
  }

  /** Space for the scores of a batch. */
  public static double[][] newTable() {
    return new double[LEVERAGE + 1][RowBatch.CAPACITY];
  }

  /** The criterion's scores in a filled table. */
  public static double[] criterionIn(double[][] table) {
    return table[CRITERION];
  }

  /** In a filled table: x' H⁻¹ x times the squared sensitivity. */
  public static double[] reachIn(double[][] table) {
    return table[REACH];
  }

  /** In a filled table: c x' H⁻¹ x. */
  public static double[] leverageIn(double[][] table) {
    return table[LEVERAGE];
  }

  public void score(DesignBatch rows, BatchDerivatives terms, double[][] table) {
    double[] scores = table[CRITERION];
    if (inverseMetric != null) {
      double[] reach = table[REACH];
      Products.quadraticForms(rows, inverseMetric, reach);
      for (int i = 0; i < rows.size; i++) {
        double distance = Math.abs(reach[i]);
        scores[i] = distance * Math.max(Math.abs(terms.curvature[i]), terms.information[i]);
        table[INFLUENCE][i] = distance * terms.score[i] * terms.score[i];
        reach[i] = distance * terms.sensitivity[i] * terms.sensitivity[i];
      }
      System.arraycopy(scores, 0, table[LEVERAGE], 0, rows.size);
      System.arraycopy(terms.pearson, 0, table[MISFIT], 0, rows.size);
    }
    if (norm != null) {
      Products.quadraticForms(rows, norm, scores);
      for (int i = 0; i < rows.size; i++) {
        scores[i] = Math.abs(terms.score[i]) * Math.sqrt(Math.abs(scores[i]));
      }
    } else if (criterion == Criterion.UNIFORM) {
      Arrays.fill(scores, 1);
    }
  }
}
