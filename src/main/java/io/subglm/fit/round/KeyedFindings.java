package io.subglm.fit.round;

import io.subglm.fit.inference.Estimate;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.fit.keyed.PackedLabels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** What a fit has found of its clusters, and of its absorbed and random factors. Immutable. */
public final class KeyedFindings implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final KeyedFindings NONE =
      new KeyedFindings(Map.of(), Map.of(), Map.of(), new AbsorbedEffects(), new PackedLabels());

  /** The number of clusters, by the name of each way. */
  public final Map<String, Long> clusters;

  /** The number of levels with a finite effect, by the name of each absorbed factor. */
  public final Map<String, Long> absorbed;

  /** The same for the levels that were dropped. */
  public final Map<String, Long> droppedLevels;

  /** In the order of the formula. */
  public final List<RandomEffects> random;

  /** See {@link RandomCovariance}. */
  public final List<double[]> randomCovariance;

  /** The absorbed effects, and then the random ones. */
  public final AbsorbedEffects effects;

  /** The levels of those effects, as {@code LevelKeys} labels them. */
  public final PackedLabels labels;

  public KeyedFindings(
      Map<String, Long> clusters,
      Map<String, Long> absorbed,
      Map<String, Long> droppedLevels,
      AbsorbedEffects effects,
      PackedLabels labels) {
    this(clusters, absorbed, droppedLevels, List.of(), List.of(), effects, labels);
  }

  private KeyedFindings(
      Map<String, Long> clusters,
      Map<String, Long> absorbed,
      Map<String, Long> droppedLevels,
      List<RandomEffects> random,
      List<double[]> randomCovariance,
      AbsorbedEffects effects,
      PackedLabels labels) {
    this.random = random;
    this.randomCovariance = randomCovariance;
    this.clusters = Collections.unmodifiableMap(clusters);
    this.absorbed = Collections.unmodifiableMap(absorbed);
    this.droppedLevels = Collections.unmodifiableMap(droppedLevels);
    this.effects = effects;
    this.labels = labels;
  }

  public KeyedFindings withClusters(Map<String, Long> counts) {
    return new KeyedFindings(
        counts, absorbed, droppedLevels, random, randomCovariance, effects, labels);
  }

  /** With the random effects among an estimate's columns. */
  public KeyedFindings withRandom(Estimate estimate) {
    return withRandom(estimate, List.of(), new double[0][]);
  }

  /** The same with those that were eliminated, which have this projection A⁻¹ B. */
  public KeyedFindings withRandom(
      Estimate estimate, List<RandomEffects> others, double[][] projection) {
    if (estimate.problem.design.frame().random().isEmpty()) {
      return this;
    }
    List<RandomEffects> all = RandomEffects.inColumns(estimate);
    all.addAll(others);
    all.sort(Comparator.comparingInt(factor -> factor.number));
    AbsorbedEffects joined = new AbsorbedEffects();
    PackedLabels named = new PackedLabels();
    for (int level = 0; level < effects.size(); level++) {
      joined.add(effects.key(level), effects.value(level));
      named.add(labels.get(level));
    }
    for (RandomEffects factor : all) {
      for (int level = 0; level < factor.keys.length; level++) {
        joined.add(factor.keys[level], factor.effects[level]);
        named.add(factor.labels.get(level));
      }
    }
    effects.partitions.forEach(parts -> joined.partitions.add(Arrays.copyOf(parts, joined.size())));
    return new KeyedFindings(
        clusters,
        absorbed,
        droppedLevels,
        all,
        RandomCovariance.of(estimate, all, projection),
        joined,
        named);
  }
}
