package io.subglm.fit.round;

import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.fit.keyed.PackedLabels;
import java.io.Serializable;
import java.util.Collections;
import java.util.Map;

/** What a fit has found of its clusters and absorbed factors. Immutable. */
public final class KeyedFindings implements Serializable {
  private static final long serialVersionUID = 1L;

  static final KeyedFindings NONE =
      new KeyedFindings(Map.of(), Map.of(), Map.of(), new AbsorbedEffects(), new PackedLabels());

  /** The number of clusters, by the name of each way. */
  public final Map<String, Long> clusters;

  /** The number of levels with a finite effect, by the name of each absorbed factor. */
  public final Map<String, Long> absorbed;

  /** The same for the levels that were dropped. */
  public final Map<String, Long> droppedLevels;

  /** Empty where nothing is absorbed. */
  public final AbsorbedEffects effects;

  /** The levels of those effects, as {@code LevelKeys} labels them. */
  public final PackedLabels labels;

  public KeyedFindings(
      Map<String, Long> clusters,
      Map<String, Long> absorbed,
      Map<String, Long> droppedLevels,
      AbsorbedEffects effects,
      PackedLabels labels) {
    this.clusters = Collections.unmodifiableMap(clusters);
    this.absorbed = Collections.unmodifiableMap(absorbed);
    this.droppedLevels = Collections.unmodifiableMap(droppedLevels);
    this.effects = effects;
    this.labels = labels;
  }

  public KeyedFindings withClusters(Map<String, Long> counts) {
    return new KeyedFindings(counts, absorbed, droppedLevels, effects, labels);
  }
}
