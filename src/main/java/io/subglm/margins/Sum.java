package io.subglm.margins;

import io.subglm.linalg.Vectors;
import java.io.Serializable;

/** A weighted sum over rows of a function of β, with its gradient. */
final class Sum implements Serializable {
  private static final long serialVersionUID = 1L;

  /** NaN where the function is not defined in some row. */
  double value;

  final double[] gradient;

  /** The rows whose mean no response of the family could equal. */
  long outOfRange;

  Sum(int coefficients) {
    gradient = new double[coefficients];
  }

  void combine(Sum other) {
    value += other.value;
    Vectors.addTo(gradient, 1, other.gradient, gradient.length);
    outOfRange += other.outOfRange;
  }
}
