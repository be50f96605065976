package io.subglm.model;

import io.subglm.fit.round.KeyedFindings;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * A model's clusters, and its absorbed and random levels. Each map goes by the variable's name, and
 * may be empty.
 */
public final class GroupCounts {
  private static final String CLUSTERS = "clusters";
  private static final String ABSORBED = "absorbed";
  private static final String DROPPED = "absorbed_dropped";
  private static final String RANDOM = "random";
  private static final String CHECKSUM = "effects_checksum";

  public final Map<String, Long> clusters;

  /** The levels that have an effect. */
  public final Map<String, Long> absorbed;

  /** The levels that could have no finite effect. */
  public final Map<String, Long> droppedLevels;

  /** The levels that have a random effect. */
  public final Map<String, Long> random;

  /** That of the effects.csv which belongs to this model. */
  public final long effectsChecksum;

  GroupCounts(Fields model) {
    clusters = counts(model, CLUSTERS);
    absorbed = counts(model, ABSORBED);
    droppedLevels = counts(model, DROPPED);
    random = counts(model, RANDOM);
    effectsChecksum = hasEffects() ? model.count(CHECKSUM) : 0;
  }

  /** Whether the model has an effects.csv, of absorbed or random effects. */
  public boolean hasEffects() {
    return !absorbed.isEmpty() || !random.isEmpty();
  }

  /** The number of effects of each absorbed factor, and then of each random one. */
  public int[] levelCounts() {
    return Stream.concat(absorbed.values().stream(), random.values().stream())
        .mapToInt(Math::toIntExact)
        .toArray();
  }

  private static Map<String, Long> counts(Fields model, String name) {
    Fields counts = model.objectOrEmpty(name);
    return counts.each(counts::count);
  }

  /** A reader of version 1 would take other tests, or predict without the effects. */
  static void addTo(Map<String, Object> document, KeyedFindings groups) {
    if (!groups.clusters.isEmpty()) {
      document.put("format_version", Model.FORMAT_VERSION);
      document.put("se", "cluster");
      document.put(CLUSTERS, groups.clusters);
    }
    if (!groups.absorbed.isEmpty()) {

      document.put("format_version", Model.FORMAT_VERSION);
      document.put(ABSORBED, groups.absorbed);
      document.put(DROPPED, groups.droppedLevels);
    }
    if (!groups.random.isEmpty()) {
      Map<String, Long> levels = new LinkedHashMap<>();
      groups.random.forEach(factor -> levels.put(factor.name, (long) factor.effects.length));
      document.put(RANDOM, levels);
    }
    if (groups.effects.size() > 0) {
      document.put(CHECKSUM, groups.effects.checksum());
    }
  }

  /** Clustered tests have G − 1 degrees of freedom, for the smaller G. */
  OptionalLong testDegreesOfFreedom() {
    return clusters.values().stream().mapToLong(count -> count - 1).min();
  }

  /** As in "tailnum (4,037 clusters) and month^day (365 clusters)". */
  public static String inWords(Map<String, Long> counts, String noun) {
    StringJoiner words = new StringJoiner(" and ");
    counts.forEach(
        (name, count) ->
            words.add(
                String.format(
                    Locale.ROOT, "%s (%,d %s%s)", name, count, noun, count == 1 ? "" : "s")));
    return words.toString();
  }
}
