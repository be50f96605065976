package io.subglm.family;

import io.subglm.linalg.Vectors;
import java.util.Arrays;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * What a batch of rows adds under a {@link JointLikelihood}. The last index of each array is the
 * row's, and they are reused. Matrices go by two predictors, the later one first, and an element
 * that is zero in every row is an empty array.
 */
public final class JointDerivatives {
  private static final double[] ZEROS = {};

  /** The linear predictors. */
  public final double[][] etas;

  /** −2 ℓ; not finite outside the model's domain. */
  public final double[] deviance;

  /** ∂ℓ/∂η_k. */
  public final double[][] scores;

  /** −∂²ℓ/∂η_k ∂η_m. */
  public final double[][][] curvatures;

  /** The curvatures of a concave likelihood, and else a diagonal stand-in that is positive. */
  public final double[][][] informations;

  /** Stands for the predictor that is zero, such as the reference class's. */
  public final int none;

  /** By contrast: it is the predictor {@code plus} less the predictor {@code minus}. */
  public final int[][] plus;

  public final int[][] minus;

  /** By contrast: the size c of the curvature along it. */
  public final double[][] sizes;

  /** The size that a row has under the null model. */
  public final double[][] typicalSizes;

  /** The relative change of c for a unit of the contrast. */
  public final double[][] sensitivities;

  /** What is left to fit along it, as a share of what the null model leaves. */
  public final double[][] residualShares;

  public JointDerivatives(JointLikelihood likelihood, int capacity) {
    none = likelihood.predictors();
    etas = new double[none][capacity];
    deviance = new double[capacity];
    scores = new double[none][capacity];
    curvatures = triangle(likelihood::ties, capacity);
    informations = likelihood.glm.isCanonical() ? curvatures : triangle(Integer::equals, capacity);
    int contrasts = likelihood.contrasts();
    plus = new int[contrasts][capacity];
    minus = new int[contrasts][capacity];
    sizes = new double[contrasts][capacity];
    typicalSizes = new double[contrasts][capacity];
    sensitivities = new double[contrasts][capacity];
    residualShares = new double[contrasts][capacity];
  }

  private double[][][] triangle(BiPredicate<Integer, Integer> held, int capacity) {
    double[][][] triangle = new double[none][][];
    for (int k = 0; k < none; k++) {
      triangle[k] = new double[k + 1][];
      for (int m = 0; m <= k; m++) {
        triangle[k][m] = held.test(k, m) ? new double[capacity] : ZEROS;
      }
    }
    return triangle;
  }

  /** Says which predictors a contrast of a row compares, and what is typical of it. */
  void define(int contrast, int row, int added, int subtracted, double typicalSize) {
    plus[contrast][row] = added;
    minus[contrast][row] = subtracted;
    typicalSizes[contrast][row] = typicalSize;
  }

  /** Says how the row stands along it. */
  void measure(int contrast, int row, double size, double sensitivity, double residualShare) {
    sizes[contrast][row] = Math.abs(size);
    sensitivities[contrast][row] = sensitivity;
    residualShares[contrast][row] = residualShare;
  }

  /** Multiplies by the prior weights. A row outside the domain gets NaN and zeros. */
  public void weigh(double[] weights, int size) {
    boolean plain = true;
    for (int i = 0; i < size; i++) {
      if (!Double.isFinite(deviance[i] + curvatures[0][0][i])) {
        int row = i;
        forEachWeighted(values -> values[row] = 0);
        for (int contrast = 0; contrast < sizes.length; contrast++) {
          measure(contrast, row, 0, 0, 1);
        }
        deviance[row] = Double.NaN;
      }
      plain &= weights[i] == 1;
    }
    if (!plain) {
      forEachWeighted(values -> Vectors.multiply(values, values, weights, size));
    }
  }

  private void forEachWeighted(Consumer<double[]> change) {
    change.accept(deviance);
    Arrays.stream(scores).forEach(change);
    Arrays.stream(sizes).forEach(change);
    Stream.of(curvatures, informations)
        .distinct()
        .flatMap(Arrays::stream)
        .flatMap(Arrays::stream)
        .filter(values -> values.length > 0)
        .forEach(change);
  }
}
