package io.subglm.fit.solve;

import io.subglm.design.encode.PenalisedTerm;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * −2 times the restricted log-likelihood of a {@link WorkingModel}, but for a constant, as a
 * function of ρ = log λ. It is mgcv's fREML (Wood, Goude and Shaw, 2015). With P the least
 * penalised sum of squares and n the rows less the unpenalised coefficients, it is
 *
 * <pre>P / φ + log |H + S| − log |S|₊,  or  n log P + log |H + S| − log |S|₊</pre>
 *
 * <p>where the dispersion is 1, or is estimated by P / n.
 */
final class RestrictedLikelihood {
  /** One smoothing parameter: a term, and which of its penalties it multiplies. */
  static final class Parameter {
    final PenalisedTerm term;
    final double[] weights;
    final double given;

    Parameter(PenalisedTerm term, int penalty) {
      this.term = term;
      weights = term.weights[penalty];
      given = term.given[penalty];
    }
  }

  final WorkingModel model;
  final List<Parameter> parameters = new ArrayList<>();

  /** NaN where the dispersion is 1. */
  private final double rows;

  /** The unpenalised columns that add nothing. They are judged once, at the first point. */
  private @Nullable BitSet skipped;

  RestrictedLikelihood(WorkingModel model, double rows) {
    this.model = model;
    this.rows = rows;
    for (PenalisedTerm term : model.terms) {
      IntStream.range(0, term.weights.length).forEach(k -> parameters.add(new Parameter(term, k)));
    }
  }

  boolean estimatesDispersion() {
    return !Double.isNaN(rows);
  }

  /** At the model's own point. */
  double roughDispersion() {
    return estimatesDispersion() ? Math.max(model.pearson, model.rounding) / Math.max(1, rows) : 1;
  }

  Point at(double[] rho) {
    return new Point(rho);
  }

  private Cholesky factorise(double[] penalty) {
    Symmetric matrix = model.reduced(penalty);
    if (skipped == null) {
      Cholesky first = Cholesky.without(matrix, model::isEliminated);
      skipped = new BitSet();
      IntStream.range(0, matrix.order())
          .filter(j -> model.isEliminated(j) || (first.isSkipped(j) && penalty[j] == 0))
          .forEach(skipped::set);
    }
    BitSet left = skipped;
    return Cholesky.withFloor(matrix, j -> left.get(j) ? Double.POSITIVE_INFINITY : 0);
  }

  /** The criterion at one ρ. It is infinite where H + S is not positive. */
  final class Point {
    final double[] rho;
    final double value;
    final double dispersion;

    /** The diagonal of S. */
    final double[] penalty = new double[model.point.length];

    /** The minimum of the penalised sum of squares. */
    final double[] best;

    private final Cholesky factor;
    private final double freedom;

    private Point(double[] rho) {
      this.rho = rho;
      for (int j = 0; j < rho.length; j++) {
        addPenalty(j, penalty);
      }
      factor = factorise(penalty);
      double[] pull = times(penalty, model.point);
      double[] step = model.solve(penalty, factor, Vectors.minus(model.score, pull));
      best = Vectors.plus(model.point, 1, step);
      // P less Pearson's statistic, in a form that a huge λ does not cancel.
      double gain = Vectors.dot(pull, best) - Vectors.dot(model.score, step);
      double determinants = 0;
      int unpenalised = 0;
      for (int a = 0; a < penalty.length; a++) {
        boolean eliminated = model.isEliminated(a);
        if (eliminated || !Objects.requireNonNull(skipped).get(a)) {
          double pivot = eliminated ? model.diagonal(a) + penalty[a] : factor.pivot(a);
          determinants += Math.log(penalty[a] > 0 ? pivot / penalty[a] : pivot);
          unpenalised += penalty[a] > 0 ? 0 : 1;
        }
      }
      freedom = Math.max(1, rows - unpenalised);
      double base = Math.max(model.pearson, model.rounding);
      gain = estimatesDispersion() ? Math.max(gain, model.rounding - base) : gain;
      dispersion = estimatesDispersion() ? Math.max(base + gain, model.rounding) / freedom : 1;
      double fit =
          !estimatesDispersion()
              ? gain
              : freedom
                  * (gain > -base / 2
                      ? Math.log1p(gain / base)
                      : Math.log(dispersion * freedom / base));
      value = Double.isFinite(fit + determinants) ? fit + determinants : Double.POSITIVE_INFINITY;
    }

    private void addPenalty(int j, double[] diagonal) {
      Parameter parameter = parameters.get(j);
      double lambda = Math.exp(rho[j]);
      for (int a = 0; a < parameter.weights.length; a++) {
        diagonal[parameter.term.first + a] += lambda * parameter.weights[a];
      }
    }

    Derivatives derivatives() {
      return new Derivatives(this);
    }
  }

  private static double[] times(double[] diagonal, double[] vector) {
    double[] product = new double[vector.length];
    Vectors.multiply(product, diagonal, vector, vector.length);
    return product;
  }

  /** By ρ. Below, S_j includes its λ_j, V is (H + S)⁻¹ and b the best point. */
  final class Derivatives {
    final double[] gradient;
    final Symmetric hessian;

    /** By element: (V S)_aa, the share of its degree of freedom that the penalty takes. */
    final double[] shrinkage;

    /** V S_j b, by which b falls as ρ_j rises. */
    final List<double[]> responses = new ArrayList<>();

    /** b' S_j b / φ. */
    final double[] roughness;

    private final Point point;
    private final Symmetric inverse;

    private Derivatives(Point point) {
      this.point = point;
      inverse = point.factor.inverse();
      shrinkage = new double[point.penalty.length];
      Arrays.setAll(shrinkage, a -> point.penalty[a] == 0 ? 0 : point.penalty[a] * varianceOf(a));
      int count = parameters.size();
      gradient = new double[count];
      roughness = new double[count];
      hessian = new Symmetric(count);
      List<double[]> shares = new ArrayList<>();
      for (int j = 0; j < count; j++) {
        double[] own = new double[shrinkage.length];
        point.addPenalty(j, own);
        double[] pull = times(own, point.best);
        responses.add(model.solve(point.penalty, point.factor, pull));
        shares.add(
            Arrays.stream(parameters.get(j).term.columns())
                .mapToDouble(a -> own[a] == 0 ? 0 : own[a] / point.penalty[a])
                .toArray());
        roughness[j] = Vectors.dot(pull, point.best) / point.dispersion;
        gradient[j] = roughness[j];
        for (int a = 0; a < shares.get(j).length; a++) {
          gradient[j] -= shares.get(j)[a] * (1 - shrinkage[parameters.get(j).term.first + a]);
        }
        for (int k = 0; k <= j; k++) {
          hessian.lowerRow(j)[k] =
              (j == k ? gradient[j] : 0)
                  + ofTraces(j, k, shares, Vectors.dot(pull, responses.get(k)) / point.dispersion)
                  - (estimatesDispersion() ? roughness[j] * roughness[k] / point.freedom : 0);
        }
      }
    }

    private double varianceOf(int element) {
      LevelBlock block = model.block;
      return block != null && block.holds(element)
          ? block.variance(element - block.term.first, point.penalty[element], inverse)
          : inverse.get(element, element);
    }

    /**
     * tr(S⁻¹ S_j S⁻¹ S_k) − tr(V S_j V S_k) − 2 c, where c = b' S_j V S_k b / φ. Of V's eliminated
     * part only the diagonal is known. Between that part and another, the second trace is replaced
     * by −c, whose expectation it is. The Hessian only steers the search, and the gradient is
     * exact.
     */
    private double ofTraces(int j, int k, List<double[]> shares, double c) {
      PenalisedTerm one = parameters.get(j).term;
      PenalisedTerm other = parameters.get(k).term;
      boolean eliminated = model.isEliminated(one.first) || model.isEliminated(other.first);
      if (eliminated && j != k) {
        return -c;
      }
      double sum = -2 * c;
      for (int a = 0; a < one.size(); a++) {
        int row = one.first + a;
        double share = shares.get(j)[a];
        sum += one.first == other.first ? share * shares.get(k)[a] : 0;
        sum -= eliminated ? shrinkage[row] * shrinkage[row] : 0;
        for (int b = 0; !eliminated && b < other.size(); b++) {
          double covariance = inverse.get(row, other.first + b);
          sum -=
              (share * point.penalty[row] * covariance)
                  * (covariance * point.penalty[other.first + b] * shares.get(k)[b]);
        }
      }
      return sum;
    }
  }
}
