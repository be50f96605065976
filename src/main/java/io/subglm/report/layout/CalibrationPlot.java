package io.subglm.report.layout;

import java.util.Arrays;
import java.util.Map;

/** For several classes, the share of rows that have the class against its mean probability. */
public final class CalibrationPlot {
  public static final String CAPTION =
      "For each class, the rows in groups of rising probability. Right probabilities lie on the dashed line.";

  private CalibrationPlot() {}

  /** By class: the groups' mean probabilities, and their shares. */
  public static String of(String title, Map<String, double[][]> curves) {
    double[][] span = curves.values().stream().flatMap(Arrays::stream).toArray(double[][]::new);
    Axis across = Axis.linear("predicted probability", span);
    Plot plot =
        new Plot(title, across, Axis.linear("share with the class", span))
            .line(across.ends(), across.ends(), Svg.INK, true);
    int series = 0;
    for (Map.Entry<String, double[][]> curve : curves.entrySet()) {
      String colour = Svg.colour(series++);
      double[][] points = curve.getValue();
      plot.line(points[0], points[1], colour, false)
          .points(points[0], points[1], colour, 2.5)
          .key(curve.getKey(), colour);
    }
    return plot.toString();
  }
}
