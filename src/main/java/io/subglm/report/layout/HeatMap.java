package io.subglm.report.layout;

import java.util.Arrays;
import java.util.function.DoubleFunction;

/** Values on a grid as colours, from blue below zero through pale to orange above. */
public final class HeatMap {
  /**
   * The ends are those of {@link Svg#colour}, and the middle stands out from an empty cell's white.
   */
  private static final int[][] COLOURS = {
    {0x00, 0x72, 0xb2}, {0xec, 0xe9, 0xe2}, {0xd5, 0x5e, 0x00}
  };

  /** The key has this many colours on each side of zero. */
  private static final int KEY_STEPS = 2;

  private HeatMap() {}

  /**
   * Draws the map as SVG.
   *
   * @param values by x and then y; a NaN is left empty
   * @param label writes a value for the key
   */
  public static String draw(
      String title,
      Axis across,
      Axis up,
      double[] xs,
      double[] ys,
      double[] values,
      DoubleFunction<String> label) {
    double reach = Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    Plot plot = new Plot(title, across, up);
    for (int cell = 0; cell < values.length; cell++) {
      if (Double.isFinite(values[cell])) {
        plot.tile(
            extent(xs, cell / ys.length),
            extent(ys, cell % ys.length),
            colourOf(reach > 0 ? values[cell] / reach : 0));
      }
    }
    for (int step = -KEY_STEPS; step <= KEY_STEPS; step++) {
      plot.key(label.apply(reach * step / KEY_STEPS), colourOf((double) step / KEY_STEPS));
    }
    return plot.toString();
  }

  /** Half way to each neighbour. */
  private static double[] extent(double[] grid, int k) {
    return new double[] {
      (grid[Math.max(k - 1, 0)] + grid[k]) / 2,
      (grid[k] + grid[Math.min(k + 1, grid.length - 1)]) / 2
    };
  }

  private static String colourOf(double share) {
    StringBuilder colour = new StringBuilder("#");
    for (int channel = 0; channel < 3; channel++) {
      int middle = COLOURS[1][channel];
      colour.append(
          String.format(
              "%02x",
              Math.round(
                  middle + Math.abs(share) * (COLOURS[share < 0 ? 0 : 2][channel] - middle))));
    }
    return colour.toString();
  }
}
