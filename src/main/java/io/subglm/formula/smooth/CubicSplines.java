package io.subglm.formula.smooth;

import io.subglm.formula.basis.Intervals;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The smooths of one number. Each is a space of cubic splines, which is spanned here by their
 * second derivatives at the knots. The work is done on knots scaled to run from 0 to 1.
 */
final class CubicSplines {
  /** A P-spline's range is widened by this share at each end, as in mgcv. */
  private static final double WIDENING = 0.001;

  /** A thin plate basis is kept on about this many knots for each function, and some more. */
  private static final int KNOTS_PER_FUNCTION = 6;

  private static final int FURTHER_KNOTS = 60;

  private final double[] knots;
  private final double[] scaled;
  private final double range;

  private CubicSplines(double[] knots) {
    this.knots = knots;
    range = knots[knots.length - 1] - knots[0];
    scaled = Arrays.stream(knots).map(knot -> (knot - knots[0]) / range).toArray();
  }

  /** The natural splines on these knots, with the penalty ∫ f''². */
  static SmoothBasis natural(double[] knots) {
    CubicSplines splines = new CubicSplines(knots);
    return splines.penalisingCurvature(splines.units(1, knots.length - 1)).onKnots();
  }

  /** The splines that join up, with two derivatives, from the last knot to the first. */
  static SmoothBasis cyclic(double[] knots) {
    CubicSplines splines = new CubicSplines(knots);
    int last = knots.length - 1;
    List<double[]> hats = splines.units(0, last);
    hats.get(0)[last] = 1;
    double[] ones = DoubleStream.generate(() -> 1).limit(knots.length).toArray();
    hats.replaceAll(hat -> Vectors.scaled(1 / splines.integral(hat, ones), hat));
    // The slope comes back to itself where f'' integrates to zero.
    List<double[]> curvatures = new ArrayList<>();
    List<double[]> rough = new ArrayList<>();
    for (int j = 1; j < last; j++) {
      curvatures.add(Vectors.minus(hats.get(j), hats.get(j - 1)));
      double[] function = splines.integrated(curvatures.get(j - 1));
      rough.add(Vectors.plus(function, -function[last], splines.line()));
    }
    Eigenbasis basis =
        new Eigenbasis(
            List.of(splines.constant()),
            rough,
            splines.roughness(curvatures),
            Eigenbasis.meanOf(last));
    return splines.new Space(basis).onKnots();
  }

  /** So many B-splines on even steps, with the squared second differences of their coefficients. */
  static SmoothBasis differences(double least, double greatest, int size) {
    double margin = WIDENING * (greatest - least);
    double step = (greatest - least + 2 * margin) / (size - 3);
    CubicSplines splines =
        new CubicSplines(
            IntStream.range(0, size - 2).mapToDouble(j -> least - margin + j * step).toArray());
    // A second difference is the step squared times f'' at its knot.
    double square = Math.pow(size - 3, -2);
    // The functions outnumber the knots, so their slopes count in their lengths too.
    double[] means = Eigenbasis.meanOf(size - 2);
    return splines
        .space(
            splines.units(0, size - 2),
            Symmetric.of(size - 2, (j, k) -> j == k ? square * square : 0),
            Vectors.joined(means, Vectors.scaled(square, means)))
        .onKnots();
  }

  /**
   * The thin plate spline on these values, cut down to so many functions. It is a natural spline
   * with a knot at each value, of which a spread is enough to hold it.
   */
  static SmoothBasis thinPlate(double[] values, int size) {
    CubicSplines splines = new CubicSplines(values);
    double[] t = splines.scaled;
    List<double[]> curvatures = new ArrayList<>();
    if (size == values.length) {
      curvatures.addAll(splines.units(1, size - 1));
    } else {

      for (double[] weights :
          ThinPlate.weights(vector -> cubedDistances(t, vector), List.of(t), size)) {
        // The third derivative jumps by its weight at each knot.
        double[] curvature = new double[t.length];
        double third = 0;
        for (int i = 1; i < t.length - 1; i++) {
          third += weights[i - 1];
          curvature[i] = curvature[i - 1] + third * (t[i] - t[i - 1]);
        }
        curvatures.add(curvature);
      }
    }
    return splines
        .penalisingCurvature(curvatures)
        .on(spread(values, FURTHER_KNOTS + KNOTS_PER_FUNCTION * size));
  }

  /**
   * Σ_j |t_i − t_j|³ v_j for ascending t, in two sweeps. Each carries the moments of the points
   * behind it about the current one, so that only distances, and no large powers of t, are added.
   */
  static double[] cubedDistances(double[] t, double[] v) {
    double[] sums = new double[t.length];
    for (int step = -1; step <= 1; step += 2) {
      double[] moments = new double[4];
      for (int i = step > 0 ? 1 : t.length - 2; i >= 0 && i < t.length; i += step) {
        double h = Math.abs(t[i] - t[i - step]);
        moments[0] += v[i - step];
        moments[3] += h * (3 * moments[2] + h * (3 * moments[1] + h * moments[0]));
        moments[2] += h * (2 * moments[1] + h * moments[0]);
        moments[1] += h * moments[0];
        sums[i] += moments[3];
      }
    }
    return sums;
  }

  /**
   * The places of about so many of some ascending values: half at even steps through their ranks,
   * and half on both sides of even steps through their range, which covers a sparse tail.
   */
  static int[] spread(double[] values, int count) {
    int last = values.length - 1;
    if (values.length <= count) {
      return IntStream.rangeClosed(0, last).toArray();
    }
    BitSet kept = new BitSet();
    IntStream.rangeClosed(0, count / 2).forEach(k -> kept.set(last * k / (count / 2)));
    int steps = count / 4;
    for (int k = 1; k < steps; k++) {
      int above = Intervals.atMost(values, values[0] + (values[last] - values[0]) * k / steps);
      kept.set(above - 1, Math.min(above, last) + 1);
    }
    return kept.stream().toArray();
  }

  private List<double[]> units(int from, int to) {
    List<double[]> units = new ArrayList<>();
    for (int j = from; j < to; j++) {
      units.add(new double[knots.length]);
      units.get(j - from)[j] = 1;
    }
    return units;
  }

  private Space penalisingCurvature(List<double[]> curvatures) {
    return space(curvatures, roughness(curvatures), Eigenbasis.meanOf(knots.length));
  }

  private Space space(List<double[]> curvatures, Symmetric penalty, double[] weights) {
    List<double[]> rough = curvatures.stream().map(this::integrated).collect(Collectors.toList());
    return new Space(new Eigenbasis(List.of(constant(), line()), rough, penalty, weights));
  }

  private Symmetric roughness(List<double[]> curvatures) {
    return Symmetric.of(
        curvatures.size(), (j, k) -> integral(curvatures.get(j), curvatures.get(k)));
  }

  /** ∫ a b, for two functions that are straight between the knots. */
  private double integral(double[] a, double[] b) {
    double sum = 0;
    for (int i = 1; i < scaled.length; i++) {
      sum +=
          (scaled[i] - scaled[i - 1])
              * (a[i - 1] * (2 * b[i - 1] + b[i]) + a[i] * (b[i - 1] + 2 * b[i]));
    }
    return sum / 6;
  }

  /** The values and then the slopes of the spline that starts flat at zero and has this f''. */
  private double[] integrated(double[] curvature) {
    double[] values = new double[scaled.length];
    double[] slopes = new double[scaled.length];
    for (int i = 1; i < scaled.length; i++) {
      double h = scaled[i] - scaled[i - 1];
      values[i] =
          values[i - 1] + h * (slopes[i - 1] + h * (2 * curvature[i - 1] + curvature[i]) / 6);
      slopes[i] = slopes[i - 1] + h * (curvature[i - 1] + curvature[i]) / 2;
    }
    return Vectors.joined(values, slopes);
  }

  private double[] constant() {
    return IntStream.range(0, 2 * scaled.length)
        .mapToDouble(i -> i < scaled.length ? 1 : 0)
        .toArray();
  }

  private double[] line() {
    return Vectors.joined(scaled, Arrays.copyOf(constant(), scaled.length));
  }

  /** The functions of an eigenbasis, on their way back to the column's own units. */
  private final class Space {
    private final Eigenbasis basis;

    Space(Eigenbasis basis) {
      this.basis = basis;
    }

    SmoothBasis onKnots() {
      return on(IntStream.range(0, knots.length).toArray());
    }

    SmoothBasis on(int[] kept) {
      return new SmoothBasis(
          List.of(Arrays.stream(kept).mapToDouble(i -> knots[i]).toArray()),
          basis.functions.stream()
              .map(function -> Arrays.stream(kept).mapToDouble(i -> function[i]).toArray())
              .toArray(double[][]::new),
          basis.functions.stream()
              .map(
                  function ->
                      Arrays.stream(kept)
                          .mapToDouble(i -> function[knots.length + i] / range)
                          .toArray())
              .toArray(double[][]::new),
          List.of(basis.penalties));
    }
  }
}
