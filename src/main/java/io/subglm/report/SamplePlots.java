package io.subglm.report;

import io.subglm.report.layout.Axis;
import io.subglm.report.layout.Plot;
import io.subglm.report.layout.Svg;
import java.util.Arrays;

/**
 * The plots of a fit's weighted sample. Each estimates what the same plot of all rows would show.
 */
final class SamplePlots {
  private static final int GROUPS = 20;
  private static final int LEAST_GROUP = 10;
  private static final int SCATTERED_ROWS = 1200;

  /** Fitted values that span more than this factor go on a logarithmic axis. */
  private static final double WIDE = 100;

  private final FittedSample sample;
  private final int[] order;

  SamplePlots(FittedSample sample) {
    this.sample = sample;
    order = sample.byFitted();
  }

  /** The mean response in groups of about equal weight, against their mean fitted value. */
  String observedAgainstFitted() {
    int wanted = Math.max(1, Math.min(GROUPS, sample.size / LEAST_GROUP));
    double[][] groups = new double[6][wanted];
    double total = sample.total(sample.weights);
    double passed = 0;
    int count = 0;
    for (int from = 0, to = 1; to <= order.length; to++) {
      passed += sample.weights[order[to - 1]];
      if (to == order.length
          || (count < wanted - 1
              && passed >= total * (count + 1) / wanted
              && Math.min(to - from, order.length - to) >= LEAST_GROUP
              && sample.fitted[order[to]] != sample.fitted[order[to - 1]])) {
        double[] group = group(from, to);
        for (int k = 0; k < groups.length; k++) {
          groups[k][count] = group[k];
        }
        count++;
        from = to;
      }
    }
    for (int k = 0; k < groups.length; k++) {
      groups[k] = Arrays.copyOf(groups[k], count);
    }
    Axis across = Axis.linear("mean fitted value", groups);
    Plot plot = new Plot("Observed against fitted", across, Axis.linear("mean response", groups));
    plot.line(across.ends(), across.ends(), Svg.INK, true);
    for (int g = 0; g < count; g++) {
      plot.interval(groups[0][g], groups[2][g], groups[3][g], Svg.colour(0))
          .thickInterval(groups[0][g], groups[4][g], groups[5][g], Svg.colour(1));
    }
    return plot.points(groups[0], groups[1], Svg.colour(0), 3).toString();
  }

  /**
   * The mean fitted value, the mean response, and that less and plus two standard errors: first in
   * all, and then of sampling alone, to which a row of probability p adds the share 1 − p.
   */
  double[] group(int from, int to) {
    double weight = 0;
    double fitted = 0;
    double observed = 0;
    for (int k = from; k < to; k++) {
      int i = order[k];
      weight += sample.weights[i];
      fitted += sample.weights[i] * sample.fitted[i];
      observed += sample.weights[i] * sample.observed[i];
    }
    fitted /= weight;
    observed /= weight;
    double variance = 0;
    double ofSampling = 0;
    for (int k = from; k < to; k++) {
      int i = order[k];
      double part = sample.weights[i] / weight * (sample.observed[i] - sample.fitted[i]);
      variance += part * part;
      ofSampling += part * part * Math.max(0, 1 - 1 / sample.counts[i]);
    }
    double margin = 2 * Math.sqrt(variance);
    double sampled = 2 * Math.sqrt(ofSampling);
    return new double[] {
      fitted, observed, observed - margin, observed + margin, observed - sampled, observed + sampled
    };
  }

  /** Rows are picked at equal steps of their counts, which undoes the unequal sampling. */
  String residuals() {
    double step = sample.total(sample.counts) / SCATTERED_ROWS;
    double[] fitted = new double[SCATTERED_ROWS + 1];
    double[] residuals = new double[SCATTERED_ROWS + 1];
    int count = 0;
    double due = step / 2;
    for (int i : order) {
      due -= sample.counts[i];
      if (due < 0 && count < fitted.length) {
        fitted[count] = sample.fitted[i];
        residuals[count++] = sample.residuals[i];
        due -= step * Math.floor(due / step);
      }
    }
    fitted = Arrays.copyOf(fitted, count);
    residuals = Arrays.copyOf(residuals, count);
    boolean wide = count > 0 && fitted[0] > 0 && fitted[count - 1] > WIDE * fitted[0];
    return new Plot(
            "Residuals against fitted",
            wide ? Axis.logarithmic("fitted value", fitted) : Axis.linear("fitted value", fitted),
            Axis.linear(
                sample.pearson ? "Pearson residual" : "deviance residual",
                residuals,
                new double[] {0}))
        .points(fitted, residuals, Svg.colour(0) + "60", 2)
        .level(0)
        .toString();
  }
}
