package io.subglm.family;

import java.util.List;
import java.util.Optional;

/**
 * A row's log-likelihood as a function of K linear predictors. Unless it is a {@link
 * JointLikelihood}, the first is the mean's, x'β, whose derivatives the {@link Glm} takes in loops
 * of its own, and each further one is an ancillary parameter, such as a negative binomial's α =
 * 1/θ. The defaults are those of K = 1.
 */
public interface Likelihood {
  /** What the coefficients of a predictor multiply. */
  enum Columns {
    FORMULA,
    ZERO_FORMULA,
    /** An intercept alone. Such predictors come last. */
    CONSTANT
  }

  default Columns columnsOf(int predictor) {
    return predictor == 0 ? Columns.FORMULA : Columns.CONSTANT;
  }

  /** How many of the last predictors are ancillary parameters, and not coefficients. */
  default int ancillaries() {
    return predictors() - 1;
  }

  /** The derivative of α or of the power by the last ancillary parameter. */
  default double slopeOfReported(double[] ancillary) {
    return 1;
  }

  /** Values near these from which a search can move either way. */
  default double[] offEdge(double[] ancillary) {
    return ancillary;
  }

  /** The model at these ancillary parameters, for one thread. */
  Terms at(double[] ancillary);

  /** K. */
  default int predictors() {
    return 1;
  }

  /** Ancillary parameters to try in turn, for as long as the deviance falls. */
  default List<double[]> startingValues() {
    return List.of();
  }

  /** Where they start if each try would cost a read of the table. */
  default double[] guess() {
    return new double[0];
  }

  /** How far they may go towards a target in a step that costs a read. */
  default double[] towards(double[] from, double[] target) {
    return target;
  }

  /** Why a fit that ends at these values is no result, as a sentence. */
  default Optional<String> objection(double[] ancillary) {
    return Optional.empty();
  }

  /** A likelihood at given ancillary parameters. */
  interface Terms {
    /** The family and link of the mean. */
    Glm glm();

    /**
     * Fills {@code result}, for a unit of its weight, for a row whose derivatives by x'β are taken.
     */
    default void differentiate(
        double y, double weight, RowDerivatives row, AncillaryDerivatives result) {}
  }
}
