package io.subglm.fit.select;

import static java.util.Objects.requireNonNull;

import io.subglm.design.encode.Preconditioner;
import io.subglm.fit.accumulate.Sums;
import io.subglm.fit.accumulate.Sums.Part;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The penalty 2 Σw λ Σ [α |s β| + (1 − α) (s β)² / 2] on the deviance, with s a column's weighted
 * standard deviation. A constant column is free, as is θ. Points are in the design's columns.
 */
final class ElasticNet implements Restraint, Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * No λ makes a ridge's coefficients zero, so its path starts where this α's would, as glmnet's.
   */
  private static final double LEAST_ALPHA = 1e-3;

  final double lambda;
  private final double alpha;
  final Preconditioner preconditioner;
  private final double weight;
  private final double[] scales;
  private final int[] penalised;

  /** {@code weight} is Σw, and {@code scales} has each s. */
  ElasticNet(
      double lambda, double alpha, Preconditioner preconditioner, double weight, double[] scales) {
    this.lambda = lambda;
    this.alpha = alpha;
    this.preconditioner = preconditioner;
    this.weight = weight;
    this.scales = scales;
    penalised = IntStream.range(0, scales.length).filter(j -> scales[j] > 0).toArray();
  }

  ElasticNet at(double other) {
    return new ElasticNet(other, alpha, preconditioner, weight, scales);
  }

  /**
   * The penalty for some of the rows. A column that is constant in them keeps its scale, and so is
   * zero.
   */
  ElasticNet forRows(ColumnMoments rows) {
    double[] own = scales.clone();
    for (int j : penalised) {
      double variance = rows.variance(j);
      own[j] =
          variance > Cholesky.RANK_TOLERANCE * scales[j] * scales[j]
              ? Math.sqrt(variance)
              : scales[j];
    }
    return new ElasticNet(lambda, alpha, preconditioner, rows.weight(), own);
  }

  /** s β for each penalised column, and zero for the others. */
  double[] standardised(double[] point) {
    double[] values = new double[point.length];
    Vectors.multiply(values, point, scales, values.length);
    return values;
  }

  int nonzero(double[] point) {
    return (int) Arrays.stream(penalised).filter(j -> point[j] != 0).count();
  }

  /**
   * The least λ at which all penalised coefficients are zero, from the sums near the null model.
   */
  double largestLambda(Sums atNull) {
    double[] score = new Profile(atNull.get(Part.INFORMATION), atNull.score).designScore();
    return Arrays.stream(penalised).mapToDouble(j -> Math.abs(score[j]) / scales[j]).max().orElse(0)
        / (weight * Math.max(alpha, LEAST_ALPHA));
  }

  @Override
  public double penalty(double[] point) {
    return 2
        * weight
        * lambda
        * Arrays.stream(standardised(point))
            .map(b -> alpha * Math.abs(b) + (1 - alpha) * b * b / 2)
            .sum();
  }

  @Override
  public double[] working(double[] point) {
    return preconditioner.fromDesignCoefficients(point);
  }

  @Override
  public Optional<double[]> minimise(Symmetric curvature, double[] score, double[] point) {
    Profile profile = new Profile(curvature, score);
    if (profile.indefinite) {
      return Optional.empty();
    }
    Symmetric design = profile.curvature.transformed(preconditioner::toDesignRow);
    double[] designScore = profile.designScore();
    double ridge = weight * lambda * (1 - alpha);
    double[][] matrix = new double[penalised.length][penalised.length];
    double[] gradient = new double[penalised.length];
    double[] start = new double[penalised.length];
    for (int k = 0; k < penalised.length; k++) {
      int j = penalised[k];
      for (int m = 0; m < penalised.length; m++) {
        matrix[k][m] = design.get(j, penalised[m]) / (scales[j] * scales[penalised[m]]);
      }
      matrix[k][k] += ridge;
      start[k] = scales[j] * point[j];
      gradient[k] = designScore[j] / scales[j] - ridge * start[k];
    }
    return LassoProblem.solve(matrix, gradient, weight * lambda * alpha, start)
        .map(
            solution -> {
              double[] target = point.clone();
              for (int k = 0; k < penalised.length; k++) {
                target[penalised[k]] = solution[k] / scales[penalised[k]];
              }
              return profile.completed(point, target);
            });
  }

  /**
   * A quadratic with its free coefficients at their best. They are eliminated in the working
   * columns, so that a column far from zero costs no precision.
   */
  private final class Profile {
    final Symmetric curvature;
    final double[] score;
    boolean indefinite;

    /**
     * The last one first: the column, and its best move as an affine function of the working move.
     */
    private final Deque<Integer> columns = new ArrayDeque<>();

    private final Map<Integer, double[]> slopes = new HashMap<>();
    private final double[] intercepts = new double[scales.length];

    Profile(Symmetric whole, double[] wholeScore) {
      curvature = whole.copy();
      score = wholeScore.clone();
      for (int j = 0; j < scales.length; j++) {
        if (scales[j] == 0) {
          double[] unit = new double[scales.length];
          unit[j] = 1;
          double[] direction = working(unit);
          double length = whole.quadratic(direction);
          indefinite |= !(length >= 0);
          eliminate(j, direction, Cholesky.RANK_TOLERANCE * length);
        }
      }
    }

    private void eliminate(int column, double[] direction, double least) {
      double[] product = curvature.times(direction);
      double pivot = Vectors.dot(direction, product);
      if (pivot > least && least > 0) {
        columns.push(column);
        intercepts[column] = Vectors.dot(direction, score) / pivot;
        double[] slope = Vectors.plus(new double[product.length], -1 / pivot, product);
        slopes.put(column, slope);
        Vectors.addTo(score, -intercepts[column], product, score.length);
        for (int j = 0; j < product.length; j++) {
          Vectors.addTo(curvature.lowerRow(j), slope[j], product, j + 1);
        }
      }
    }

    double[] designScore() {
      return preconditioner.toDesignRow(score);
    }

    /** The target, with the free coefficients moved to suit the others. */
    double[] completed(double[] point, double[] target) {
      for (int column : columns) {
        target[column] +=
            intercepts[column]
                + Vectors.dot(
                    requireNonNull(slopes.get(column)), working(Vectors.minus(target, point)));
      }
      return target;
    }
  }
}
