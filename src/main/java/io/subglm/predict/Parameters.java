package io.subglm.predict;

import static java.util.Objects.requireNonNull;

import io.subglm.design.encode.Coefficients;
import io.subglm.design.encode.Design;
import io.subglm.family.Family;
import io.subglm.family.Glm;
import io.subglm.linalg.Symmetric;
import io.subglm.model.Coefficient;
import io.subglm.model.LikelihoodFigures;
import io.subglm.model.Model;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A saved model's estimates in the order in which its {@link Predictors} take them. For one
 * predictor those are the coefficients. Under a {@link JointLikelihood} an ordinal model's
 * thresholds become an intercept and distances, and an estimated θ follows as 1/√θ. Immutable.
 */
public final class Parameters implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Settled for the design. */
  public final Glm glm;

  public final double[] beta;

  /** By saved coefficient: its place in β. */
  private final int[] order;

  private final int columns;

  /** Zero for an aliased coefficient, infinite for a separated one, and NaN under a lasso. */
  public final double[] errors;

  /** With zeros for coefficients that were not estimated; null where it was not asked for. */
  private final @Nullable Symmetric covariance;

  public Parameters(Model model, Design design, boolean withCovariance) {
    glm = Coefficients.settled(design, model.glm());
    columns = design.size();
    order = new Coefficients(design, glm).inReportedOrder();
    boolean withRoot = glm.isJoint() && glm.estimatesTheta();
    double[] saved = model.beta();
    beta = new double[order.length + (withRoot ? 1 : 0)];
    errors = new double[beta.length];
    double[][] matrix = withCovariance ? model.covariance() : new double[0][];
    Symmetric arranged = new Symmetric(withCovariance ? beta.length : 0);
    for (int a = 0; a < order.length; a++) {
      beta[order[a]] = saved[a];
      errors[order[a]] = errorOf(model.coefficients().get(a));
      for (int b = 0; withCovariance && b <= a; b++) {
        arranged.lowerRow(Math.max(order[a], order[b]))[Math.min(order[a], order[b])] =
            orZero(matrix[a][b]);
      }
    }
    if (withRoot) {
      addRoot(model.likelihood(), arranged);
    }
    if (glm.family() == Family.ORDINAL) {
      arranged = withCovariance ? arranged.transformed(this::asDistances) : arranged;
      System.arraycopy(asDistances(beta), 0, beta, 0, beta.length);
      IntStream.range(design.size(), beta.length).forEach(j -> errors[j] += errors[0]);
    }
    covariance = withCovariance ? arranged : null;
  }

  private static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }

  private static double errorOf(Coefficient coefficient) {
    switch (coefficient.status()) {
      case ALIASED:
        return 0;
      case SEPARATED:
        return Double.POSITIVE_INFINITY;
      default:
        return coefficient.standardError();
    }
  }

  /** t = θ^−½ has the slope −t³ / 2. */
  private void addRoot(LikelihoodFigures figures, Symmetric matrix) {
    int last = beta.length - 1;
    beta[last] = Math.sqrt(glm.alpha());
    double slope = -Math.pow(beta[last], 3) / 2;
    errors[last] = -slope * figures.thetaStandardError;
    if (matrix.order() > 0) {
      double[] withTheta = figures.thetaCovariances();
      Arrays.setAll(
          matrix.lowerRow(last),
          j -> orZero(j == last ? errors[last] * errors[last] : slope * withTheta[j]));
    }
  }

  /** The first threshold stands first, and the others after the columns. */
  private double[] asDistances(double[] values) {
    double[] changed = values.clone();
    changed[0] = -values[0];
    IntStream.range(columns, values.length).forEach(j -> changed[j] -= values[0]);
    return changed;
  }

  /** Covariances with the saved coefficients, and then with any 1/√θ, as covariances with β. */
  double[] arranged(double[] saved) {
    double[] values = saved.clone();
    IntStream.range(0, order.length).forEach(a -> values[order[a]] = saved[a]);
    return glm.family() == Family.ORDINAL ? asDistances(values) : values;
  }

  public Symmetric covariance() {
    return requireNonNull(covariance);
  }
}
