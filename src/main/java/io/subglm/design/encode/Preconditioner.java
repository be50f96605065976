package io.subglm.design.encode;

import io.subglm.family.Glm;
import io.subglm.linalg.Embedding;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Better-conditioned columns z with the same span as the design's columns x. Sums of z z' keep
 * their precision where those of x x' would lose it, as with a timestamp or a polynomial. The
 * change is a list of steps "column j −= factor × column k". Units need no step: the solver ignores
 * them.
 */
public final class Preconditioner implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * What the steps there and back may leave of a zero, as a share of their terms: 45 last places.
   */
  private static final double ROUNDING = 1e-14;

  private final double[] centers;
  private final List<Step> steps = new ArrayList<>();

  /** The steps from this one on are between dense columns; those before it are the centring. */
  private int firstDenseStep;

  /** The steps as they apply to β, which may hold the columns more than once. */
  private List<Step> ofCoefficients = steps;

  private Preconditioner(int slots) {
    centers = new double[slots];
  }

  /** The design's own columns. */
  public static Preconditioner plain(Design design) {
    return new Preconditioner(design.width());
  }

  /** Subtracts {@code center} from a slot's number, given which columns add up to each cell. */
  public void addCentering(int slot, double center, Map<Integer, Map<Integer, Double>> indicators) {
    centers[slot] = center;
    indicators.forEach(
        (column, parts) ->
            parts.forEach((source, sign) -> steps.add(new Step(column, source, center * sign))));
    firstDenseStep = steps.size();
  }

  public void addDenseStep(int column, int source, double factor) {
    steps.add(new Step(column, source, factor));
  }

  /** Adds the other's dense steps, for a design that has further columns. */
  public void addDenseSteps(Preconditioner other, Embedding columns) {
    for (Step step : other.steps.subList(other.firstDenseStep, other.steps.size())) {
      addDenseStep(columns.placeOf(step.column), columns.placeOf(step.source), step.factor);
    }
  }

  /**
   * The same working columns for the β of a likelihood. An ordinal model's further thresholds are
   * working coefficients as distances from the first, which is minus the intercept.
   */
  public Preconditioner under(Glm glm, int columns) {
    if (!glm.family().hasClasses()) {
      return this;
    }
    Preconditioner whole = ofColumns();
    whole.ofCoefficients = new ArrayList<>();
    Predictors predictors = new Predictors(glm);
    for (int k = predictors.count() - 1; k >= 0; k--) {
      int start = predictors.start(k, columns);
      if (predictors.isConstant(k)) {
        whole.ofCoefficients.add(new Step(0, start, 1));
      } else {
        steps.forEach(
            step ->
                whole.ofCoefficients.add(
                    new Step(start + step.column, start + step.source, step.factor)));
      }
    }
    return whole;
  }

  /** A copy that is for one coefficient to each column, whatever this one is for. */
  public Preconditioner ofColumns() {
    Preconditioner copy = new Preconditioner(centers.length);
    System.arraycopy(centers, 0, copy.centers, 0, centers.length);
    copy.steps.addAll(steps);
    copy.firstDenseStep = firstDenseStep;
    return copy;
  }

  /** What is subtracted from a slot's number. */
  public double center(int slot) {
    return centers[slot];
  }

  /** Whether {@link #decorrelate} changes a column. */
  boolean mixesInto(int column) {
    return steps.subList(firstDenseStep, steps.size()).stream()
        .anyMatch(step -> step.column == column);
  }

  void decorrelate(DesignBatch rows) {
    for (int s = firstDenseStep; s < steps.size(); s++) {
      Step step = steps.get(s);
      Vectors.addTo(rows.denseOf(step.column), -step.factor, rows.denseOf(step.source), rows.size);
    }
  }

  /** The β with x'β = z'γ. */
  public double[] toDesignCoefficients(double[] gamma) {
    double[] beta = gamma.clone();
    for (int s = ofCoefficients.size() - 1; s >= 0; s--) {
      beta[ofCoefficients.get(s).source] -=
          ofCoefficients.get(s).factor * beta[ofCoefficients.get(s).column];
    }
    return beta;
  }

  /** The same for a γ that was made of a β with zeros, which rounding would otherwise spoil. */
  public double[] toSparseDesignCoefficients(double[] gamma) {
    double[] beta = toDesignCoefficients(gamma);
    double[] sizes = Arrays.stream(gamma).map(Math::abs).toArray();
    for (int s = ofCoefficients.size() - 1; s >= 0; s--) {
      sizes[ofCoefficients.get(s).source] +=
          Math.abs(ofCoefficients.get(s).factor) * sizes[ofCoefficients.get(s).column];
    }
    Arrays.setAll(beta, j -> Math.abs(beta[j]) <= ROUNDING * sizes[j] ? 0 : beta[j]);
    return beta;
  }

  /** The γ with z'γ = x'β. */
  public double[] fromDesignCoefficients(double[] beta) {
    double[] gamma = beta.clone();
    for (Step step : ofCoefficients) {
      gamma[step.source] += step.factor * gamma[step.column];
    }
    return gamma;
  }

  /** The row x for the row z. */
  public double[] toDesignRow(double[] z) {
    double[] x = z.clone();
    for (int s = ofCoefficients.size() - 1; s >= 0; s--) {
      x[ofCoefficients.get(s).column] +=
          ofCoefficients.get(s).factor * x[ofCoefficients.get(s).source];
    }
    return x;
  }

  /** The row z for the row x. */
  public double[] fromDesignRow(double[] x) {
    double[] z = x.clone();
    for (Step step : ofCoefficients) {
      z[step.column] -= step.factor * z[step.source];
    }
    return z;
  }

  /** column −= factor × source. */
  private static final class Step implements Serializable {
    private static final long serialVersionUID = 1L;

    final int column;
    final int source;
    final double factor;

    Step(int column, int source, double factor) {
      this.column = column;
      this.source = source;
      this.factor = factor;
    }
  }
}
