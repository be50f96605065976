package io.subglm.evaluate;

import static java.util.Objects.requireNonNull;

import io.subglm.evaluate.drift.BaselineColumn;
import io.subglm.evaluate.sums.Cell;
import io.subglm.evaluate.sums.OneWay;
import io.subglm.evaluate.sums.Ranking;
import io.subglm.family.CountFrequencies;
import io.subglm.model.Model;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.predict.PredictionSummary;
import io.subglm.report.layout.Figures;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One model's figures on the evaluated rows. */
public final class Verdict {
  private static final int LIFT_GROUPS = 10;
  private static final int CALIBRATION_GROUPS = 20;
  private static final int CURVE_STEPS = 200;

  /** What the Gini and the AUC are promised to be within. */
  private static final double RANK_TOLERANCE = 0.001;

  /** How near the deviance of a fit that has converged comes to that of its rows. */
  private static final double SAME_DEVIANCE = 1e-6;

  /** As the user named it. */
  public final String name;

  /** A fitted model or a product. */
  public final Result model;

  public final Cell total;

  /** NaN for a product. */
  public final double deviance;

  public final double gini;

  /** NaN unless the family is binomial. */
  public final double auc;

  /**
   * Null unless the model has classes. Its actual and expected then count the rows that it gets
   * right.
   */
  public final @Nullable ClassSums classes;

  final CountFrequencies counts;
  final List<Cell> lift;
  final double[][] lorenz;

  /** Both are empty unless the family is binomial. */
  final double[][] roc;

  final List<Cell> calibration;

  /** By column and level. A cell's extra is the variance of actual, if the model is right. */
  public final Map<String, Map<String, Cell>> oneWays = new LinkedHashMap<>();

  /** By column of the baseline. Empty without one. */
  public final Map<String, BaselineColumn.Stability> stabilities;

  final List<String> warnings = new ArrayList<>();
  final long rowsRead;

  Verdict(
      String name,
      Result model,
      Evaluated evaluated,
      ModelSums sums,
      List<String> by,
      StabilityScan scan) {
    stabilities = scan.conclude(sums);
    warnings.addAll(scan.warnings);
    this.name = name;
    this.model = model;
    total = Cell.totalOf(sums.byRate.sorted());
    deviance = sums.deviance;
    Ranking rates = new Ranking(sums.byRate);
    classes = sums.classes;
    counts = sums.counts;
    gini = classes == null ? rates.gini() : Double.NaN;
    lift = rates.groups(LIFT_GROUPS);
    lorenz = rates.lorenz(CURVE_STEPS);
    boolean binomial = evaluated.isBinomial();
    Ranking probabilities = evaluated.offsetIsExposure() ? new Ranking(sums.byProbability) : rates;
    auc = binomial ? probabilities.auc() : Double.NaN;
    roc = binomial ? probabilities.roc(CURVE_STEPS) : new double[2][0];
    calibration = binomial ? probabilities.groups(CALIBRATION_GROUPS) : List.of();

    PredictionSummary predictions = evaluated.newSummary(model);
    sums.tallies.forEach(predictions::accept);
    rowsRead = predictions.rowsRead();
    warnings.addAll(predictions.warnings());
    if (model instanceof Product) {
      warnings.addAll(((Product) model).cautions());
    }
    long unscored = predictions.rowsPredicted() - (long) total.rows;
    if (unscored > 0) {
      warnings.add(
          Figures.count(unscored)
              + (unscored == 1 ? " row is" : " rows are")
              + " left out, for want of a usable response, weight or mean"
              + (classes == null ? "." : ", or for a class that the fit did not see."));
    }
    if (evaluated.absentWeight() != null) {
      warnings.add(
          "All figures are unweighted, since the input has no column '"
              + evaluated.absentWeight()
              + "'.");
    }
    if (!stabilities.isEmpty() && predictions.hasUnseenLeftOut()) {
      warnings.add(
          "The stabilities leave out the rows with new levels; --unseen reference counts them.");
    }
    warnOfTies("Gini", gini, rates.giniBound());
    warnOfTies("AUC", auc, probabilities.aucBound());
    for (int k = 0; k < by.size(); k++) {
      oneWays.put(by.get(k), sums.oneWays.get(k).table());
      if (sums.oneWays.get(k).poolsLevels()) {
        warnings.add(
            "'"
                + by.get(k)
                + "' has more than "
                + Figures.count(OneWay.MOST_LEVELS)
                + " levels; those that sort last are pooled as (other).");
      }
    }
  }

  private void warnOfTies(String measure, double value, double bound) {
    if (Double.isFinite(value) && bound > RANK_TOLERANCE) {
      warnings.add(
          "The "
              + measure
              + " may be off by up to "
              + Figures.significant(bound, 2)
              + ", since many predictions lie too close together to be ranked.");
    }
  }

  /** Whether the rows are the fit's own, under any path: they have its count and its deviance. */
  public boolean isInSample() {
    return model instanceof Model
        && total.rows == (double) ((Model) model).rows().used()
        && Math.abs(deviance - ((Model) model).deviance()) <= SAME_DEVIANCE * deviance;
  }

  /** For classes: the mean of minus the logarithm of the right class's probability. Else NaN. */
  public double logLoss() {
    return classes == null ? Double.NaN : deviance / 2 / total.exposure;
  }

  /** Actual over expected, less 1. For classes it is that of the class where it is largest. */
  public double bias() {
    if (classes == null) {
      return total.actual / total.expected - 1;
    }
    ClassSums sums = classes;
    return IntStream.range(0, sums.labels.size())
        .mapToObj(sums::totalOf)
        .map(cell -> cell.actual / cell.expected - 1)
        .max(Comparator.comparingDouble(Math::abs))
        .orElseThrow();
  }

  String formula() {
    return model instanceof Product ? ((Product) model).formula() : ((Model) model).formula();
  }

  /** The mean over a column's levels of (actual − expected)² / variance: about 1 if all is well. */
  public double misfit(String column) {
    return requireNonNull(oneWays.get(column)).values().stream()
        .filter(cell -> cell.extra > 0)
        .mapToDouble(cell -> Math.pow(cell.actual - cell.expected, 2) / cell.extra)
        .average()
        .orElse(Double.NaN);
  }
}
