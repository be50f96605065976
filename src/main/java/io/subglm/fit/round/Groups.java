package io.subglm.fit.round;

import io.subglm.fit.keyed.Effects;
import io.subglm.fit.keyed.PackedLabels;
import java.io.Serializable;
import java.util.Collections;
import java.util.Map;

/** What a fit has found of its clusters and absorbed factors. Immutable. */
public final class Groups implements Serializable {
  private static final long serialVersionUID = 1L;

  static final Groups NONE =
      new Groups(Map.of(), Map.of(), Map.of(), new Effects(), new PackedLabels());

  /** The number of clusters, by the name of each way. */
  public final Map<String, Long> clusters;

  /** The number of levels with a finite effect, by the name of each absorbed factor. */
  public final Map<String, Long> absorbed;

  /** The same for the levels that were dropped. */
  public final Map<String, Long> droppedLevels;

  /** Empty where nothing is absorbed. */
  public final Effects effects;

  /** The levels of those effects, as {@code GroupKeys} labels them. */
  public final PackedLabels labels;

  public Groups(
      Map<String, Long> clusters,
      Map<String, Long> absorbed,
      Map<String, Long> droppedLevels,
      Effects effects,
      PackedLabels labels) {
    this.clusters = Collections.unmodifiableMap(clusters);
    this.absorbed = Collections.unmodifiableMap(absorbed);
    this.droppedLevels = Collections.unmodifiableMap(droppedLevels);
    this.effects = effects;
    this.labels = labels;
  }

  public Groups withClusters(Map<String, Long> counts) {
    return new Groups(counts, absorbed, droppedLevels, effects, labels);
  }
}
