package io.subglm.fit.solve;

import static java.util.Objects.requireNonNull;

import io.subglm.design.encode.Preconditioner;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The penalty 2 Σw λ Σ [α |s β| + (1 − α) (s β)² / 2] on the deviance, with any ridge on top. Here
 * β is in the design's columns, and s has their {@link ColumnScales}.
 */
public final class ElasticNet implements Penalty {
  private static final long serialVersionUID = 1L;

  /**
   * No λ makes a ridge's coefficients zero, so its path starts where this α's would, as glmnet's.
   */
  private static final double LEAST_ALPHA = 1e-3;

  public final double lambda;
  private final Problem problem;
  private final Preconditioner preconditioner;
  private final ColumnScales ofColumns;
  private final double[] scales;
  private final int[] penalised;
  private final double ridge;

  /** The factors of 2 |s β| and of (s β)². */
  private final double threshold;

  private final double shrinkage;

  public ElasticNet(Problem problem, double lambda, double ridge, ColumnScales ofColumns) {
    this.problem = problem;
    this.lambda = lambda;
    this.ridge = ridge;
    this.ofColumns = ofColumns;
    preconditioner = problem.preconditioner;
    scales = ofColumns.deviations;
    penalised = IntStream.range(0, scales.length).filter(j -> scales[j] > 0).toArray();
    threshold = ofColumns.weight * lambda * problem.options.selection.alpha;
    shrinkage = ofColumns.weight * lambda * (1 - problem.options.selection.alpha) + ridge;
  }

  public ElasticNet at(double other) {
    return new ElasticNet(problem, other, ridge, ofColumns);
  }

  /**
   * The penalty for some of the rows. A column that is constant in them keeps its scale, and so is
   * zero.
   */
  public ElasticNet forRows(ColumnMoments rows) {
    double[] variances = new double[scales.length];
    for (int j : penalised) {
      double whole = scales[j] * scales[j];
      double own = rows.variance(problem.coefficients.columnOf(j));
      variances[j] = own > Cholesky.RANK_TOLERANCE * whole ? own : whole;
    }
    return new ElasticNet(problem, lambda, ridge, new ColumnScales(rows.weight(), variances));
  }

  /** s β for each penalised column, and zero for the others. */
  public double[] standardised(double[] beta) {
    double[] values = preconditioner.toSparseDesignCoefficients(beta);
    Vectors.multiply(values, values, scales, values.length);
    return values;
  }

  public int nonzero(double[] beta) {
    return (int) Arrays.stream(standardised(beta)).filter(value -> value != 0).count();
  }

  /**
   * The least λ at which all penalised coefficients are zero, from the sums near the null model.
   */
  public double largestLambda(Sums atNull) {
    double[] score = new Profile(atNull.get(Part.INFORMATION), atNull.score).designScore();
    return Arrays.stream(penalised).mapToDouble(j -> Math.abs(score[j]) / scales[j]).max().orElse(0)
        / (ofColumns.weight * Math.max(problem.options.selection.alpha, LEAST_ALPHA));
  }

  @Override
  public double valueAt(double[] beta) {
    return Arrays.stream(standardised(beta))
        .map(b -> 2 * threshold * Math.abs(b) + shrinkage * b * b)
        .sum();
  }

  /** Only the columns that are not zero need H to be positive, so its factor is of no use. */
  @Override
  public Optional<double[]> step(Symmetric matrix, Cholesky factor, double[] score, double[] beta) {
    return minimum(matrix, score, beta).map(target -> Vectors.minus(target, beta));
  }

  /** Where one step from these sums at β leads. */
  public Optional<double[]> after(Sums sums, double[] beta) {
    return minimum(sums.get(Part.CURVATURE), sums.score, beta);
  }

  private Optional<double[]> minimum(Symmetric curvature, double[] score, double[] beta) {
    Profile profile = new Profile(curvature, score);
    if (profile.indefinite) {
      return Optional.empty();
    }
    double[] point = preconditioner.toSparseDesignCoefficients(beta);
    Symmetric design = profile.curvature.transformed(preconditioner::toDesignRow);
    double[] designScore = profile.designScore();
    double[][] matrix = new double[penalised.length][penalised.length];
    double[] gradient = new double[penalised.length];
    double[] start = new double[penalised.length];
    for (int k = 0; k < penalised.length; k++) {
      int j = penalised[k];
      for (int m = 0; m < penalised.length; m++) {
        matrix[k][m] = design.get(j, penalised[m]) / (scales[j] * scales[penalised[m]]);
      }
      matrix[k][k] += shrinkage;
      start[k] = scales[j] * point[j];
      gradient[k] = designScore[j] / scales[j] - shrinkage * start[k];
    }
    return LassoProblem.solve(matrix, gradient, threshold, start)
        .map(
            solution -> {
              double[] target = point.clone();
              for (int k = 0; k < penalised.length; k++) {
                target[penalised[k]] = solution[k] / scales[penalised[k]];
              }
              return working(profile.completed(point, target));
            });
  }

  private double[] working(double[] point) {
    return preconditioner.fromDesignCoefficients(point);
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
        double[] slope = Vectors.scaled(-1 / pivot, product);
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
