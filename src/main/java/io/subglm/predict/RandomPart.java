package io.subglm.predict;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Predictors;
import io.subglm.design.frame.EffectFactors;
import io.subglm.design.frame.LevelKeys;
import io.subglm.design.frame.ModelFrame;
import io.subglm.family.Glm;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.fit.keyed.KeyIndex;
import io.subglm.model.Model;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What a model's random effects add to each row's linear predictors, and to their covariance. */
final class RandomPart implements Serializable {
  private static final long serialVersionUID = 1L;

  private final AbsorbedEffects effects;
  private final ModelFrame frame;
  private final Glm glm;

  /**
   * The numbers of the first random factor and of its first level, which follow the absorbed ones.
   */
  private final int firstFactor;

  private final int firstLevel;

  /** By factor: σ². */
  private final double[] variances;

  /**
   * See {@link io.subglm.fit.round.RandomCovariance}, but with the {@link Parameters} in place of
   * the coefficients. Empty where no error is wanted.
   */
  private final List<double[]> covariance = new ArrayList<>();

  private final int parameterCount;

  /** The errors take the parameters before {@code firstUncertain} as known. */
  RandomPart(
      Model model,
      ModelFrame frame,
      Parameters parameters,
      boolean withErrors,
      int firstUncertain) {
    this.frame = frame;
    effects = model.effects().orElseThrow();
    glm = parameters.glm;
    parameterCount = parameters.beta.length;
    firstFactor = model.groups().absorbed.size();
    firstLevel = Arrays.stream(model.groups().levelCounts(), 0, firstFactor).sum();
    variances =
        model.smooths().deviations.values().stream()
            .mapToDouble(deviation -> deviation * deviation)
            .toArray();
    for (double[] saved : withErrors ? model.smooths().randomCovariance : List.<double[]>of()) {
      double[] row = saved.clone();
      System.arraycopy(
          parameters.arranged(Arrays.copyOfRange(saved, 1, 1 + parameterCount)),
          0,
          row,
          1,
          parameterCount);
      Arrays.fill(row, 1, 1 + firstUncertain, 0);
      covariance.add(row);
    }
  }

  /**
   * A level that the fit did not see has the effect 0, and the variance of all levels.
   *
   * @param etas by predictor and row
   * @param ofEtas their covariances, by predictors k ≥ m and row
   */
  void addTo(
      LevelKeys keys, int[] sourceRows, DesignBatch rows, double[][] etas, double[][][] ofEtas) {
    Predictors predictors = new Predictors(glm);
    int[][] levels = new int[variances.length][rows.size];
    for (int f = 0; f < levels.length; f++) {
      long[] ofRows = keys.keys(EffectFactors.groupingOf(frame, firstFactor + f));
      int k = EffectFactors.predictorOf(frame, firstFactor + f);
      for (int i = 0; i < rows.size; i++) {
        int level = effects.find(firstFactor + f, ofRows[sourceRows[i]]);
        levels[f][i] = level;
        etas[k][i] += level == KeyIndex.ABSENT ? 0 : effects.value(level);
        if (covariance.isEmpty()) {
          continue;
        } else if (level == KeyIndex.ABSENT) {
          ofEtas[k][k][i] += variances[f];
          continue;
        }
        double[] own = covariance.get(level - firstLevel);
        ofEtas[k][k][i] += own[0];
        for (int m = 0; m < predictors.count(); m++) {
          addBetween(ofEtas, k, m, i, withPredictor(own, predictors, m, rows, i));
        }
        for (int earlier = 0; earlier < f; earlier++) {
          if (levels[earlier][i] != KeyIndex.ABSENT) {
            addBetween(
                ofEtas,
                k,
                EffectFactors.predictorOf(frame, firstFactor + earlier),
                i,
                own[1 + parameterCount + levels[earlier][i] - firstLevel]);
          }
        }
      }
    }
  }

  /** The covariance of a part of predictor k with a part of m counts twice within one predictor. */
  private static void addBetween(double[][][] ofEtas, int k, int m, int row, double covariance) {
    ofEtas[Math.max(k, m)][Math.min(k, m)][row] += k == m ? 2 * covariance : covariance;
  }

  /** An effect's covariance with x_m' β_m. */
  private static double withPredictor(
      double[] own, Predictors predictors, int m, DesignBatch rows, int i) {
    int start = 1 + predictors.start(m, rows.order);
    if (predictors.isConstant(m)) {
      return own[start];
    }
    int first = predictors.firstColumn(m, rows.order);
    int width = predictors.width(m, rows.order);
    double sum = 0;
    for (int k = 0; k < rows.dense.length; k++) {
      int j = rows.denseColumns[k] - first;
      sum += j >= 0 && j < width ? rows.dense[k][i] * own[start + j] : 0;
    }
    for (int s = 0; s < rows.sparseValues.length; s++) {
      int j = rows.sparseColumns[s][i] - first;
      sum += j >= 0 && j < width ? rows.sparseValues[s][i] * own[start + j] : 0;
    }
    return sum;
  }
}
