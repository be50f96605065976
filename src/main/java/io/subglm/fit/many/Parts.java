package io.subglm.fit.many;

import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What each fit's conclusion is to get: its blocks' results, or else its one merged summary. */
final class Parts implements Serializable {
  private static final long serialVersionUID = 1L;

  final Map<Integer, List<Serializable>> byMember = new TreeMap<>();
  final Map<Integer, String> failures = new TreeMap<>();
  @Nullable RowTally unrouted;

  static Parts of(Summaries summaries) {
    Parts parts = new Parts();
    summaries.byMember.forEach(parts::add);
    parts.unrouted = summaries.unrouted;
    return parts;
  }

  void add(int member, Serializable part) {
    byMember.computeIfAbsent(member, unused -> new ArrayList<>()).add(part);
  }

  void addAll(Parts other) {
    other.byMember.forEach((member, parts) -> parts.forEach(part -> add(member, part)));
    failures.putAll(other.failures);
    unrouted = other.unrouted != null ? other.unrouted : unrouted;
  }
}
