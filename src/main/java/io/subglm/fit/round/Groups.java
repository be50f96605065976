package io.subglm.fit.round;

import io.subglm.fit.keyed.Effects;
import io.subglm.fit.keyed.PackedLabels;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;

/** What a fit has found of its clusters and absorbed factors. The steps that find it fill it in. */
public final class Groups implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The number of clusters, by the name of each way. */
  public final Map<String, Long> clusters = new LinkedHashMap<>();

  /** The number of levels with a finite effect, by the name of each absorbed factor. */
  public final Map<String, Long> absorbed = new LinkedHashMap<>();

  /** The same for the levels that were dropped. */
  public final Map<String, Long> droppedLevels = new LinkedHashMap<>();

  /** Empty where nothing is absorbed. */
  public final Effects effects = new Effects();

  /** The levels of those effects, as {@code GroupKeys} labels them. */
  public final PackedLabels labels = new PackedLabels();
}
