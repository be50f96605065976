package io.subglm.step;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** Adds up the tasks' summaries, which are all of one class. */
public final class Merger implements Gatherer<Mergeable<?>> {
  private @Nullable Mergeable<?> total;

  @Override
  public void accept(Object summary) {
    total = total == null ? (Mergeable<?>) summary : Mergeable.combined(total, summary);
  }

  public boolean isEmpty() {
    return total == null;
  }

  @Override
  public Mergeable<?> finish() {
    return requireNonNull(total, "no task sent a summary");
  }
}
