package io.subglm.report;

import io.subglm.design.encode.Predictors;
import io.subglm.family.CountFrequencies;
import io.subglm.family.Family;
import io.subglm.family.Glm;
import io.subglm.family.Link;
import io.subglm.family.Outcomes;
import io.subglm.fit.round.FitResult;
import io.subglm.linalg.Vectors;
import io.subglm.report.layout.Axis;
import io.subglm.report.layout.CalibrationPlot;
import io.subglm.report.layout.CountPlot;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.Page;
import io.subglm.report.layout.Plot;
import io.subglm.report.layout.Svg;
import io.subglm.sampling.SampleBatch;
import io.subglm.settings.Words;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The plots of a fit's weighted sample, for a model with classes or a zero part. */
final class JointDiagnostics {
  private static final int GROUPS = 10;
  private static final int CLASSES_A_PLOT = 6;

  private final Glm glm;

  /** By sampled row: its linear predictors, its response, and the weight that it stands for. */
  private final List<double[]> etas = new ArrayList<>();

  private final double[] responses;
  private final double[] weights;
  private final List<double[]> outcomes = new ArrayList<>();

  private JointDiagnostics(FitResult result) {
    glm = result.problem.options.glm;
    Predictors predictors = new Predictors(glm);
    Outcomes ofRow = Outcomes.of(glm, Outcomes.Type.RESPONSE);
    int size = result.last.rowsForPlots.stream().mapToInt(SampleBatch::size).sum();
    responses = new double[size];
    weights = new double[size];
    double[][] ofBatch = new double[predictors.count()][RowBatch.CAPACITY];
    for (SampleBatch batch : result.last.rowsForPlots) {
      predictors.evaluate(batch.rows, result.estimate.beta, ofBatch);
      for (int i = 0; i < batch.size(); i++) {
        double[] own = new double[ofBatch.length];
        for (int k = 0; k < own.length; k++) {
          own[k] = ofBatch[k][i];
        }
        ofRow.evaluate(own);
        if (Double.isFinite(Vectors.sum(ofRow.values, ofRow.values.length))) {
          responses[etas.size()] = batch.rows.response[i];
          weights[etas.size()] = batch.inverseProbabilities[i] * batch.rows.weight[i];
          etas.add(own);
          outcomes.add(ofRow.values.clone());
        }
      }
    }
  }

  static void addTo(Page page, FitResult result) {
    JointDiagnostics sample = new JointDiagnostics(result);
    if (sample.etas.isEmpty()) {
      return;
    }
    page.heading("Diagnostics")
        .note(
            "From "
                + Figures.count(sample.etas.size())
                + " sampled rows, each weighted by the rows that it stands for. evaluate shows the same for all rows.");
    if (sample.glm.family().hasClasses()) {
      sample.addCalibration(page, result.problem.design.classes());
    } else {
      sample.addCounts(page, result.estimate.glm().alpha());
    }
    if (sample.glm.family() == Family.ORDINAL
        && result.problem.design.classes().size() > 2
        && result.problem.design.size() > 1) {
      page.heading(
          sample.glm.link() == Link.LOGIT
              ? "Are the odds proportional?"
              : "Are the slopes parallel?");
      sample.addCumulativeShares(page, result.problem.design.classes());
      if (result.diagnosis.converged()) {
        ThresholdSlopes.addTo(page, result);
      }
    }
  }

  private void addCalibration(Page page, List<String> classes) {
    for (int from = 0; from < classes.size(); from += CLASSES_A_PLOT) {
      Map<String, double[][]> curves = new LinkedHashMap<>();
      IntStream.range(from, Math.min(classes.size(), from + CLASSES_A_PLOT))
          .forEach(
              c ->
                  curves.put(
                      classes.get(c),
                      meansOf(
                          groupsBy(i -> outcomes.get(i)[c]),
                          i -> outcomes.get(i)[c],
                          i -> responses[i] == c ? 1 : 0)));
      page.figure(CalibrationPlot.of("Observed against fitted", curves), CalibrationPlot.CAPTION);
    }
  }

  private void addCounts(Page page, double alpha) {
    CountFrequencies counts = new CountFrequencies();
    for (int i = 0; i < etas.size(); i++) {
      counts.accept(
          responses[i], weights[i], outcomes.get(i)[0], Link.LOG.meanAt(etas.get(i)[0]), alpha);
    }
    page.figure(CountPlot.of("Counts", counts), CountPlot.CAPTION);
    IntToDoubleFunction fitted = i -> outcomes.get(i)[0];
    double[][] means = meansOf(groupsBy(fitted), fitted, i -> responses[i]);
    Axis across = Axis.linear("mean fitted value", means);
    page.figure(
        new Plot("Observed against fitted", across, Axis.linear("mean response", means))
            .line(across.ends(), across.ends(), Svg.INK, true)
            .points(means[0], means[1], Svg.colour(0), 3)
            .toString(),
        "Rows are grouped by fitted mean. A good fit's groups lie near the dashed line.");
  }

  /** On the link's scale, the model makes the shares up to each threshold parallel lines in η. */
  private void addCumulativeShares(Page page, List<String> classes) {
    IntToDoubleFunction eta = i -> etas.get(i)[0];
    List<int[]> groups = groupsBy(eta);
    double[] places = meansOf(groups, eta)[0];
    double[][] observed = new double[classes.size() - 1][];
    double[][] fitted = new double[observed.length][];
    for (int threshold = 0; threshold < observed.length; threshold++) {
      int c = threshold;
      double[][] shares =
          meansOf(groups, i -> responses[i] <= c ? 1 : 0, i -> Vectors.sum(outcomes.get(i), c + 1));
      observed[c] = linked(shares[0]);
      fitted[c] = linked(shares[1]);
    }
    Plot plot =
        new Plot(
            "Shares up to each threshold",
            Axis.linear("linear predictor, less the first threshold", places),
            Axis.linear(
                Words.of(glm.link()) + " of the share",
                Stream.of(observed, fitted).flatMap(Arrays::stream).toArray(double[][]::new)));
    for (int c = 0; c < observed.length; c++) {
      plot.line(places, fitted[c], Svg.colour(c), false)
          .points(places, observed[c], Svg.colour(c), 3)
          .key(classes.get(c) + "|" + classes.get(c + 1), Svg.colour(c));
    }
    page.figure(
        plot.toString(),
        "The lines are the model's, and the points the rows'. Points that fan out or close in show that one slope does not serve all thresholds.");
  }

  private double[] linked(double[] shares) {
    return Arrays.stream(shares)
        .map(share -> share > 0 && share < 1 ? glm.link().apply(share) : Double.NaN)
        .toArray();
  }

  /** The rows in groups of about equal weight, by a rising key. Equal keys stay together. */
  private List<int[]> groupsBy(IntToDoubleFunction key) {
    double[] keys = IntStream.range(0, etas.size()).mapToDouble(key).toArray();
    int[] order = FittedSample.inOrderOf(keys, keys.length);
    double total = Vectors.sum(weights, order.length);
    List<int[]> groups = new ArrayList<>();
    double passed = 0;
    for (int from = 0, to = 1; to <= order.length; to++) {
      double before = passed;
      passed += weights[order[to - 1]];
      while (to < order.length && keys[order[to]] == keys[order[to - 1]]) {
        passed += weights[order[to++]];
      }
      if (to == order.length || (int) (GROUPS * passed / total) > (int) (GROUPS * before / total)) {
        groups.add(Arrays.copyOfRange(order, from, to));
        from = to;
      }
    }
    return groups;
  }

  /** By value and group. */
  private double[][] meansOf(List<int[]> groups, IntToDoubleFunction... values) {
    return Arrays.stream(values)
        .map(
            value ->
                groups.stream()
                    .mapToDouble(
                        rows ->
                            Arrays.stream(rows)
                                    .mapToDouble(i -> weights[i] * value.applyAsDouble(i))
                                    .sum()
                                / Arrays.stream(rows).mapToDouble(i -> weights[i]).sum())
                    .toArray())
        .toArray(double[][]::new);
  }
}
