package io.subglm.fit.solve;

import io.subglm.fit.sketch.Sums;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import java.io.Serializable;
import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * What is added to the deviance when it is minimised, or else forbidden. It is never part of a
 * sketch, so one read serves any penalty. Points and steps are in the working columns, and the
 * defaults are those of no penalty.
 */
public interface Penalty extends Serializable {
  Penalty NONE = holding(0, 0);

  default double valueAt(double[] beta) {
    return 0;
  }

  /** The sums at β with the derivatives of the penalty's quadratic part, and the same deviance. */
  default Sums addedTo(Sums sums, double[] beta) {
    return sums;
  }

  /** This penalty with the smoothing parameters that these sums at β ask for, if it has any. */
  default Penalty tunedAt(Sums sums, double[] beta) {
    return this;
  }

  /**
   * The same for a model that has effects beside its columns. It is made only where it is needed.
   */
  default Penalty tunedTo(Supplier<WorkingModel> model) {
    return this;
  }

  /** The matrices that those sums must have beside the curvature. */
  default Set<Sums.Part> needs() {
    return Set.of();
  }

  /** Those parameters, once it is tuned. */
  default Optional<SmoothingChoice> smoothing() {
    return Optional.empty();
  }

  /** What it forbids, if a start may not yet meet that. */
  default Optional<Inequalities> inequalities() {
    return Optional.empty();
  }

  /** Whether an element of β stays where it starts. */
  default boolean holds(int element) {
    return false;
  }

  /**
   * The δ that minimises −2 U'δ + δ' H δ plus the rest of the penalty at β + δ. There is none where
   * H curves the wrong way.
   *
   * @param factor that of H, without the elements that are held or not determined
   */
  default Optional<double[]> step(
      Symmetric matrix, Cholesky factor, double[] score, double[] beta) {
    return factor.isIndefinite() ? Optional.empty() : Optional.of(factor.solve(score));
  }

  /** Keeps the elements from {@code from} up to {@code to} where they start. */
  static Penalty holding(int from, int to) {
    BitSet held = new BitSet();
    held.set(from, to);
    return holding(held);
  }

  /** Keeps these elements where they start. */
  static Penalty holding(BitSet held) {
    return new Penalty() {
      @Override
      public boolean holds(int element) {
        return held.get(element);
      }
    };
  }
}
