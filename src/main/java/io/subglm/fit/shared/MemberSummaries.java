package io.subglm.fit.shared;

import static java.util.Objects.requireNonNull;

import io.subglm.step.Mergeable;
import io.subglm.table.RowTally;
import java.util.Map;
import java.util.TreeMap;

/** One task's summary for each of the fits that share its scan. */
final class MemberSummaries implements Mergeable<MemberSummaries> {
  private static final long serialVersionUID = 1L;

  final Map<Integer, Mergeable<?>> byMember = new TreeMap<>();

  /** Under --by: the rows that are malformed or have no group, and what the reader had to say. */
  final RowTally unrouted;

  MemberSummaries(long maxBadRows) {
    unrouted = new RowTally(maxBadRows);
  }

  @Override
  public void combine(MemberSummaries other) {
    unrouted.combine(other.unrouted);
    other.byMember.forEach(
        (m, summary) -> Mergeable.combined(requireNonNull(byMember.get(m)), summary));
  }
}
