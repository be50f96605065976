package io.subglm.export;

import io.subglm.evaluate.sums.Bins;
import io.subglm.evaluate.sums.Cell;
import io.subglm.formula.basis.Intervals;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** A number's lines in a tariff. Every value lies in one band, with lower < value ≤ upper. */
final class Bands implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int BANDS = 20;

  /** A number with no more values, such as an age, has a band for each. */
  private static final int FEW_VALUES = 200;

  /** The bands' upper ends, of which the last is infinite. */
  private final double[] uppers;

  /** By band: where its relativity is taken. */
  final double[] points;

  /** By band, but for the rows of a bin that a step cuts. */
  final double[] exposures;

  /** Whether each band holds one value. */
  final boolean exact;

  /** A bin's extra is its exposure times the number. */
  Bands(RatingFactor number, Bins found) {
    List<Cell> bins = found.sorted();
    double[] seen =
        bins.stream().flatMapToDouble(bin -> DoubleStream.of(bin.least, bin.most)).toArray();
    exact = bins.size() <= FEW_VALUES && bins.stream().allMatch(bin -> bin.least == bin.most);
    Set<Double> ends =
        found.bands(FEW_VALUES, BANDS).stream().map(run -> run.most).collect(Collectors.toSet());
    DoubleStream.Builder borders = DoubleStream.builder();
    for (int k = 1; k < seen.length; k++) {
      double below = seen[k - 1];
      boolean inBin = k % 2 == 1;
      if (!number.stepsAt(below).equals(number.stepsAt(seen[k]))) {
        double step = stepBetween(number, below, seen[k]);
        borders.add(inBin ? step : shortest(below, step));
      } else if (!inBin && ends.contains(below)) {
        borders.add(shortest(below, Math.min(below / 2 + seen[k] / 2, Math.nextDown(seen[k]))));
      }
    }
    uppers = borders.add(Double.POSITIVE_INFINITY).build().toArray();

    points = new double[uppers.length];
    Arrays.stream(seen).forEach(value -> points[indexOf(value)] = value);
    exposures = new double[uppers.length];
    double[] moments = new double[uppers.length];
    for (Cell bin : bins) {
      int band = indexOf(Math.max(bin.least, Math.min(bin.most, bin.extra / bin.exposure)));
      exposures[band] += bin.exposure;
      moments[band] += bin.extra;
    }
    for (int band = 0; band < points.length; band++) {
      double mean = moments[band] / exposures[band];
      // A band of one value keeps it to the last digit.
      boolean moves = Math.abs(mean - points[band]) > 1e-12 * Math.abs(mean);
      if (moves && indexOf(mean) == band && number.admits(mean)) {
        points[band] = mean;
      }
    }
  }

  /** The last value at which the factors of the number are as they are below. */
  private static double stepBetween(RatingFactor number, double below, double above) {
    List<Double> levels = number.stepsAt(below);
    double low = below;
    double high = above;
    for (double middle = low / 2 + high / 2;
        low < middle && middle < high;
        middle = low / 2 + high / 2) {
      if (number.stepsAt(middle).equals(levels)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** A number of few digits from {@code least} to {@code most}. */
  private static double shortest(double least, double most) {
    for (int digits = 1; digits <= 15; digits++) {
      double rounded =
          BigDecimal.valueOf(most).round(new MathContext(digits, RoundingMode.FLOOR)).doubleValue();
      if (rounded >= least) {
        return rounded;
      }
    }
    return least;
  }

  int count() {
    return uppers.length;
  }

  int indexOf(double value) {
    return Intervals.atMost(uppers, Math.nextDown(value));
  }

  double lower(int band) {
    return band == 0 ? Double.NEGATIVE_INFINITY : uppers[band - 1];
  }

  double upper(int band) {
    return uppers[band];
  }
}
