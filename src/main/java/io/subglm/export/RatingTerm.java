package io.subglm.export;

import io.subglm.report.effect.Effect;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One model's effect, in terms of a tariff's rating factors. */
final class RatingTerm implements Serializable {
  private static final long serialVersionUID = 1L;

  final List<RatingFactor> dimensions;
  private final Effect effect;

  /** Where its model's coefficients begin among those of all models. */
  private final int firstColumn;

  /** By dimension and level: the number that the effect's own model gives that level. */
  private final int[][] ownLevels;

  RatingTerm(Effect effect, List<RatingFactor> dimensions, int firstColumn) {
    this.effect = effect;
    this.dimensions = dimensions;
    this.firstColumn = firstColumn;
    ownLevels = new int[dimensions.size()][];
    Arrays.setAll(
        ownLevels,
        d ->
            dimensions.get(d).levels.stream()
                .mapToInt(effect.dimensions.get(d).levels::indexOf)
                .toArray());
  }

  /** As {@link Effect#rowAt}, in the columns of all models. */
  Map<Integer, Double> rowAt(double... point) {
    double[] own = new double[point.length];
    Arrays.setAll(own, d -> dimensions.get(d).isFactor() ? ownLevels[d][(int) point[d]] : point[d]);
    Map<Integer, Double> row = new TreeMap<>();
    effect.rowAt(own).forEach((column, x) -> row.put(firstColumn + column, x));
    return row;
  }
}
