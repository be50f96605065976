package io.subglm.fit.shared;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Step;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What each fit's conclusion is to get: its blocks' results, or else its one merged summary. */
public final class Parts implements Gatherer<Parts>, Serializable {
  private static final long serialVersionUID = 1L;

  final Map<Integer, List<Serializable>> byMember = new TreeMap<>();
  final Map<Integer, String> failures = new TreeMap<>();
  @Nullable RowTally unrouted;

  static Parts of(MemberSummaries summaries) {
    Parts parts = new Parts();
    summaries.byMember.forEach(parts::add);
    parts.unrouted = summaries.unrouted;
    return parts;
  }

  void add(int member, Serializable part) {
    byMember.computeIfAbsent(member, unused -> new ArrayList<>()).add(part);
  }

  @Override
  public void accept(Object block) {
    Parts other = (Parts) block;
    other.byMember.forEach((member, parts) -> parts.forEach(part -> add(member, part)));
    failures.putAll(other.failures);
    unrouted = other.unrouted;
  }

  @Override
  public Parts finish() {
    return this;
  }

  /** The rows that reached no group. */
  public RowTally unrouted() {
    return requireNonNull(unrouted);
  }

  /** Hands a member's parts to its step. It throws what has made that member's blocks fail. */
  public <R> Outcome<R> conclude(int member, Step<R> step) {
    if (failures.containsKey(member)) {
      throw new InputException(failures.get(member));
    }
    Gatherer<Outcome<R>> conclusion = step.conclusion();
    take(member).forEach(conclusion::accept);
    return conclusion.finish();
  }

  private synchronized List<Serializable> take(int member) {
    return requireNonNull(byMember.remove(member));
  }
}
