package io.subglm.predict;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.frame.LevelKeys;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.fit.keyed.KeyIndex;
import io.subglm.model.Model;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** What a model's random effects add to each row's linear predictor, and to its variance. */
final class RandomPart implements Serializable {
  private static final long serialVersionUID = 1L;

  private final AbsorbedEffects effects;

  /**
   * The numbers of the first random factor and of its first level, which follow the absorbed ones.
   */
  private final int firstFactor;

  private final int firstLevel;

  /** By factor: σ². */
  private final double[] variances;

  /** See {@link io.subglm.fit.round.RandomCovariance}. Empty where no error is wanted. */
  private final List<double[]> covariance;

  RandomPart(Model model, AbsorbedEffects effects, boolean withErrors) {
    this.effects = effects;
    firstFactor = model.groups().absorbed.size();
    firstLevel = Arrays.stream(model.groups().levelCounts(), 0, firstFactor).sum();
    variances =
        model.smooths().deviations.values().stream()
            .mapToDouble(deviation -> deviation * deviation)
            .toArray();
    covariance = withErrors ? model.smooths().randomCovariance : List.of();
  }

  /** A level that the fit did not see has the effect 0, and the variance of all levels. */
  void addTo(LevelKeys keys, int[] sourceRows, DesignBatch rows, double[] etas, double[] ofEtas) {
    int[] levels = new int[variances.length];
    for (int i = 0; i < rows.size; i++) {
      for (int f = 0; f < levels.length; f++) {
        levels[f] = effects.find(firstFactor + f, keys.keys(firstFactor + f)[sourceRows[i]]);
        etas[i] += levels[f] == KeyIndex.ABSENT ? 0 : effects.value(levels[f]);
        if (!covariance.isEmpty()) {
          ofEtas[i] += levels[f] == KeyIndex.ABSENT ? variances[f] : varianceOf(levels, f, rows, i);
        }
      }
    }
  }

  private double varianceOf(int[] levels, int factor, DesignBatch rows, int i) {
    double[] own = covariance.get(levels[factor] - firstLevel);
    double between = 0;
    for (int k = 0; k < rows.dense.length; k++) {
      between += rows.dense[k][i] * own[1 + rows.denseColumns[k]];
    }
    for (int s = 0; s < rows.sparseValues.length; s++) {
      between += rows.sparseValues[s][i] * own[1 + rows.sparseColumns[s][i]];
    }
    for (int earlier = 0; earlier < factor; earlier++) {
      between +=
          levels[earlier] == KeyIndex.ABSENT
              ? 0
              : own[1 + rows.order + levels[earlier] - firstLevel];
    }
    return own[0] + 2 * between;
  }
}
