package io.subglm.formula.learn;

import io.subglm.step.Mergeable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * The different pairs of two columns' values, with their counts. Where they are too many it keeps
 * those whose hash begins with enough zeros, which is a fair sample in any order of the rows
 * (Gibbons, "Distinct sampling", VLDB 2001).
 */
public final class DistinctPoints implements Mergeable<DistinctPoints> {
  private static final long serialVersionUID = 1L;

  /** A task sends about 2 MB for so many. */
  private static final int MOST = 32_767;

  /** By hash: x, z and the count. */
  private final Map<Long, double[]> points = new HashMap<>();

  private int zeros;

  public void add(double x, double z, double times) {
    long hash = mix(mix(Double.doubleToLongBits(x + 0.0) + 1) + Double.doubleToLongBits(z + 0.0));
    if (Long.numberOfLeadingZeros(hash) >= zeros) {
      points.computeIfAbsent(hash, unused -> new double[] {x, z, 0})[2] += times;
      while (points.size() > MOST) {
        keepOnly(zeros + 1);
      }
    }
  }

  private static long mix(long bits) {
    return new SplittableRandom(bits).nextLong();
  }

  private void keepOnly(int least) {
    zeros = Math.max(zeros, least);
    points.keySet().removeIf(hash -> Long.numberOfLeadingZeros(hash) < zeros);
  }

  @Override
  public void combine(DistinctPoints other) {
    keepOnly(other.zeros);
    other.points.values().forEach(point -> add(point[0], point[1], point[2]));
  }

  /**
   * The x, the z and the counts of at most so many points. They come in the order of their hashes.
   */
  public double[][] first(int most) {
    List<double[]> chosen =
        points.entrySet().stream()
            .sorted(Map.Entry.comparingByKey())
            .limit(most)
            .map(Map.Entry::getValue)
            .collect(Collectors.toList());
    double[][] columns = new double[3][];
    Arrays.setAll(columns, k -> chosen.stream().mapToDouble(point -> point[k]).toArray());
    return columns;
  }
}
