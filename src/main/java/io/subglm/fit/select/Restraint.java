package io.subglm.fit.select;

import io.subglm.linalg.Symmetric;
import java.util.Optional;

/**
 * What keeps a fit from the plain minimum: a constraint or a penalty. It chooses its coordinates.
 */
interface Restraint {
  /**
   * The point that minimises −2 U'δ + δ' H δ plus the penalty, with δ the working move from {@code
   * point}. There is none where H curves the wrong way.
   */
  Optional<double[]> minimise(Symmetric curvature, double[] score, double[] point);

  /** What is added to the deviance. */
  double penalty(double[] point);

  /** The point's coefficients in the working columns. */
  double[] working(double[] point);
}
