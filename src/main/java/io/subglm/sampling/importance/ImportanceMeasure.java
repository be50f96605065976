package io.subglm.sampling.importance;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.RowForms;
import io.subglm.linalg.Symmetric;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Works out each row's importance h under a {@link Criterion}. */
public final class ImportanceMeasure implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Criterion criterion;

  /** The A with h = |u| √(x' A x), for the paper's criteria. */
  private final @Nullable Symmetric norm;

  /** H⁻¹, where leverages are wanted. */
  private final @Nullable Symmetric inverseMetric;

  private final boolean favoursDistance;
  private final boolean withInfluence;

  /**
   * @param inverseMetric H⁻¹, in the preconditioner's working columns
   * @param withLeverage whether leverages and distances are wanted whatever the criterion
   */
  public ImportanceMeasure(
      Criterion criterion,
      Symmetric inverseMetric,
      Preconditioner preconditioner,
      boolean withLeverage) {
    this.criterion = criterion;
    this.inverseMetric = withLeverage || criterion == Criterion.LEVERAGE ? inverseMetric : null;
    norm = normOf(criterion, inverseMetric, preconditioner);
    favoursDistance = false;
    withInfluence = false;
  }

  /** The same importance for every row, and no leverages. */
  ImportanceMeasure() {
    criterion = Criterion.UNIFORM;
    inverseMetric = null;
    norm = null;
    favoursDistance = false;
    withInfluence = false;
  }

  private ImportanceMeasure(
      ImportanceMeasure plain, boolean favoursDistance, boolean withInfluence) {
    criterion = plain.criterion;
    inverseMetric = plain.inverseMetric;
    norm = plain.norm;
    this.favoursDistance = favoursDistance;
    this.withInfluence = withInfluence;
  }

  /** The same, with what these guards need beside the leverages. */
  ImportanceMeasure serving(List<Guard> guards) {
    return guards.contains(Guard.INFLUENCE)
        ? new ImportanceMeasure(this, favoursDistance, true)
        : this;
  }

  /**
   * The same with c s ℓ^1.5 in place of the leverage c ℓ, where ℓ = x' H⁻¹ x. Around the fit to a
   * uniform part of the table, a row's remainder grows as c s ℓ and its influence as √ℓ.
   */
  public ImportanceMeasure favouringDistance() {
    return new ImportanceMeasure(this, true, withInfluence);
  }

  /** Both of the paper's norms are taken in the design's own columns. */
  private static @Nullable Symmetric normOf(
      Criterion criterion, Symmetric inverseMetric, Preconditioner preconditioner) {
    double[] ones = new double[inverseMetric.order()];
    Arrays.fill(ones, 1);
    switch (criterion) {
      case MV:
        return inverseMetric.sandwich(
            Symmetric.diagonal(ones).transformed(preconditioner::fromDesignRow));
      case MVC:
        return Symmetric.diagonal(ones).transformed(preconditioner::fromDesignCoefficients);
      default:
        return null;
    }
  }

  public void measure(DesignBatch rows, BatchDerivatives derivatives, Importances result) {
    if (inverseMetric != null) {
      RowForms forms = result.formsOf(inverseMetric);
      result.setLeverages(forms.of(rows, derivatives), derivatives, rows.size);
      if (withInfluence) {
        forms.ofScores(derivatives, rows.size, result.influence);
      }
    }
    double[] importance = result.criterion;
    if (norm != null) {
      result.formsOf(norm).of(rows, derivatives);
      result.formsOf(norm).ofScores(derivatives, rows.size, importance);
      for (int i = 0; i < rows.size; i++) {
        importance[i] = Math.sqrt(importance[i]);
      }
    } else if (criterion == Criterion.UNIFORM) {
      Arrays.fill(importance, 1);
    } else if (favoursDistance) {
      Arrays.fill(importance, 0);
      for (int g = 0; g < result.leverages.length; g++) {
        double[] leverages = result.leverages[g];
        double[] squaredDistances = result.squaredDistances[g];
        for (int i = 0; i < rows.size; i++) {
          importance[i] += leverages[i] * Math.sqrt(squaredDistances[i]);
        }
      }
    } else {
      System.arraycopy(result.leverage, 0, importance, 0, rows.size);
    }
  }
}
