package io.subglm.fit.paper;

import io.subglm.fit.problem.Algorithm;
import io.subglm.fit.problem.FitOptions;
import io.subglm.sampling.Draws;
import io.subglm.sampling.importance.Cap;
import io.subglm.sampling.importance.Criterion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * The paper's formulas for a Poisson regression, written out plainly. It shares only the random
 * numbers with the product.
 */
final class PaperByHand {
  /** A row with its draws in the two stages. */
  static final class Row {
    final RealVector covariates;
    final double response;
    final double firstDraw;
    final double secondDraw;

    Row(double response, double[] covariates, double firstDraw, double secondDraw) {
      this.covariates = new ArrayRealVector(covariates);
      this.response = response;
      this.firstDraw = firstDraw;
      this.secondDraw = secondDraw;
    }

    double mean(RealVector beta) {
      return Math.exp(covariates.dotProduct(beta));
    }
  }

  /** Rows with their probabilities, and the solution of the weighted equation on them. */
  private final class Fit {
    final List<Row> rows = new ArrayList<>();
    final List<Double> probabilities = new ArrayList<>();
    RealVector beta = new ArrayRealVector(order);
    RealMatrix hessian;
    RealMatrix meat;

    Fit add(List<Row> drawn, ToDoubleFunction<Row> probability) {
      rows.addAll(drawn);
      drawn.forEach(row -> probabilities.add(probability.applyAsDouble(row)));
      return this;
    }

    Fit solve() {
      beta.setEntry(0, 2);
      for (int iteration = 0; iteration < 10; iteration++) {
        RealVector score = new ArrayRealVector(order);
        hessian = MatrixUtils.createRealMatrix(order, order);
        meat = hessian;
        for (int i = 0; i < rows.size(); i++) {
          Row row = rows.get(i);
          double p = probabilities.get(i);
          double residual = row.response - row.mean(beta);
          RealMatrix square = row.covariates.outerProduct(row.covariates);
          score = score.add(row.covariates.mapMultiply(residual / p));
          hessian = hessian.add(square.scalarMultiply(row.mean(beta) / p));
          meat = meat.add(square.scalarMultiply((1 - p) * residual * residual / (p * p)));
        }
        beta = beta.add(MatrixUtils.inverse(hessian).operate(score));
      }
      return this;
    }
  }

  final RealVector beta;
  final RealMatrix covariance;

  private final List<Row> table;
  private final FitOptions options;
  private final int order;

  PaperByHand(List<Row> table, FitOptions options) {
    this.table = table;
    this.options = options;
    order = table.get(0).covariates.getDimension();
    RealMatrix hessians = MatrixUtils.createRealMatrix(order, order);
    RealMatrix meats = hessians;
    RealVector weightedSum = new ArrayRealVector(order);
    for (Fit fit : fits()) {
      hessians = hessians.add(fit.hessian);
      meats = meats.add(fit.meat);
      weightedSum = weightedSum.add(fit.hessian.operate(fit.beta));
    }
    RealMatrix inverse = MatrixUtils.inverse(hessians);
    beta = inverse.operate(weightedSum);
    covariance = inverse.multiply(meats).multiply(inverse);
  }

  private List<Fit> fits() {
    List<Row> first =
        table.stream()
            .sorted(Comparator.comparingDouble(row -> row.firstDraw))
            .limit(options.pilotSize)
            .collect(Collectors.toList());
    double uniform = (double) options.pilotSize / table.size();
    boolean ownPilots = options.algorithm == Algorithm.BLOCK_PILOTS;
    List<Fit> fits = new ArrayList<>();
    Fit pilot = null;
    for (int block = 0; block < options.blocks; block++) {
      if (ownPilots || pilot == null) {
        pilot = new Fit().add(ownPilots ? inBlock(first, block) : first, row -> uniform).solve();
        fits.add(pilot);
      }
      ToDoubleFunction<Row> rule = rule(pilot);
      List<Row> second =
          inBlock(table, block).stream()
              .filter(row -> row.secondDraw < rule.applyAsDouble(row))
              .collect(Collectors.toList());
      if (options.algorithm == Algorithm.POOLED) {
        return List.of(new Fit().add(first, row -> uniform).add(second, rule).solve());
      }
      fits.add(new Fit().add(second, rule).solve());
    }
    return fits;
  }

  private List<Row> inBlock(List<Row> rows, int block) {
    return rows.stream()
        .filter(
            row ->
                block
                    == (options.algorithm == Algorithm.BLOCK_PILOTS
                        ? BlockPilotsAlgorithm.blockOf(row.firstDraw, options.blocks)
                        : (int)
                            (Draws.again(row.secondDraw, Draws.Purpose.BLOCK) * options.blocks)))
        .collect(Collectors.toList());
  }

  /** p = min(1, (1 − ρ) r min(h, M) / (N Ψ) + ρ r / N). */
  private ToDoubleFunction<Row> rule(Fit pilot) {
    RealMatrix inverse = MatrixUtils.inverse(pilot.hessian);
    ToDoubleFunction<Row> score =
        row ->
            options.criterion == Criterion.UNIFORM
                ? 1
                : Math.abs(row.response - row.mean(pilot.beta))
                    * (options.criterion == Criterion.MV
                            ? inverse.operate(row.covariates)
                            : row.covariates)
                        .getNorm();
    double rate = (double) options.sampleSize / table.size();
    boolean exact = options.cap == Cap.EXACT;
    double[] sorted = (exact ? table : pilot.rows).stream().mapToDouble(score).sorted().toArray();
    double cap =
        exact
            ? theorem3(sorted, options.sampleSize)
            : options.cap == Cap.QUANTILE
                ? sorted[(int) Math.ceil((1 - rate / 2) * sorted.length) - 1]
                : Double.POSITIVE_INFINITY;
    double psi = Arrays.stream(sorted).map(h -> Math.min(h, cap)).average().orElseThrow();
    return row ->
        Math.min(
            1,
            (1 - options.shrinkage) * rate * Math.min(score.applyAsDouble(row), cap) / psi
                + options.shrinkage * rate);
  }

  /** M = Σ h(i) / (r − k) over all but the k largest, for the least k that leaves those below M. */
  private static double theorem3(double[] sorted, int size) {
    double sum = Arrays.stream(sorted).sum();
    int k = 0;
    while ((size - k) * sorted[sorted.length - 1 - k] >= sum) {
      sum -= sorted[sorted.length - 1 - k++];
    }
    return sum / (size - k);
  }
}
