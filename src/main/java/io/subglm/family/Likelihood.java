package io.subglm.family;

import java.util.List;
import java.util.Optional;

/**
 * A row's log-likelihood as a function of K linear predictors. The first is the mean's, x'β, whose
 * derivatives the {@link Glm} takes in loops of its own. Each further one has only an intercept: it
 * is an ancillary parameter, such as a negative binomial's α = 1/θ. The defaults are those of K =
 * 1.
 */
public interface Likelihood {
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

    /** Fills {@code result} for a row of unit weight whose derivatives by x'β have been taken. */
    default void differentiate(double y, RowDerivatives row, AncillaryDerivatives result) {}
  }
}
