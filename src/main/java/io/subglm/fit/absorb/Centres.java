package io.subglm.fit.absorb;

import io.subglm.design.encode.DesignBatch;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;

/**
 * What is subtracted from the columns before they are summed. The effects make up for it. Without a
 * centre, the sums of a timestamp would lose its digits. A column that hardly varies within the
 * levels loses them even so, and gets a centre for each level.
 */
final class Centres implements Serializable {
  private static final long serialVersionUID = 1L;

  /** By column. */
  final double[] overall;

  /** By column that has them, and by level. A row's centre is the sum over its levels. */
  private final Map<Integer, double[]> byLevel = new TreeMap<>();

  /** By column that has level centres: the weighted mean of its squares before any centring. */
  private final double[] meanSquares;

  Centres(double[] overall) {
    this(overall, new double[overall.length]);
  }

  private Centres(double[] overall, double[] meanSquares) {
    this.overall = overall;
    this.meanSquares = meanSquares;
  }

  /** These with the columns' projections on the effects, as a round has found them. */
  Centres plus(BitSet columns, double[][] projection, LevelSums sums) {
    Centres more = new Centres(overall, meanSquares.clone());
    more.byLevel.putAll(byLevel);
    double weight = sums.totalWeight();
    columns.stream()
        .forEach(
            j -> {
              more.byLevel.merge(
                  j, projection[j], (earlier, added) -> Vectors.plus(earlier, 1, added));
              more.meanSquares[j] =
                  Math.max(
                      meanSquares[j],
                      sums.totals.sums.get(Part.INFORMATION).get(j, j) / weight
                          + overall[j] * overall[j]);
            });
    return more;
  }

  /** The same fit once these columns have had their projections on the effects taken off. */
  static double[] recentred(double[] point, BitSet columns, double[][] projection) {
    double[] moved = point.clone();
    columns.stream()
        .forEach(
            j ->
                Vectors.addTo(
                    moved,
                    point[j],
                    Vectors.joined(new double[projection.length], projection[j]),
                    moved.length));
    return moved;
  }

  /** Zero for a column without level centres, whose sums show its size themselves. */
  double meanSquare(int column) {
    return column < meanSquares.length ? meanSquares[column] : 0;
  }

  /** The effects that give the same η with the columns as they are in the design. */
  double[] uncentred(double[] point, AbsorbedDesign layout) {
    double[] effects = layout.effectsOf(point);
    byLevel.forEach((j, centres) -> Vectors.addTo(effects, -point[j], centres, effects.length));
    double constant = Vectors.dot(overall, point);
    layout.levelsOf(0).forEach(level -> effects[level] -= constant);
    return effects;
  }

  /** Where {@link #subtract} writes: the rows themselves, unless a sparse column gets centres. */
  DesignBatch targetFor(DesignBatch rows) {
    return byLevel.keySet().stream().allMatch(j -> Arrays.binarySearch(rows.denseColumns, j) >= 0)
        ? rows
        : rows.denseView();
  }

  /** {@code levels} has each row's, by factor. */
  void subtract(DesignBatch rows, int[][] levels, DesignBatch target) {
    if (target.dense.length > rows.dense.length) {
      rows.spreadInto(target);
    }
    for (int k = 0; k < target.dense.length; k++) {
      double[] values = target.dense[k];
      double centre = overall[target.denseColumns[k]];
      for (int i = 0; i < rows.size; i++) {
        values[i] -= centre;
      }
      double[] centres = byLevel.get(target.denseColumns[k]);
      for (int f = 0; centres != null && f < levels.length; f++) {
        for (int i = 0; i < rows.size; i++) {
          values[i] -= centres[levels[f][i]];
        }
      }
    }
  }
}
