package io.subglm.step;

import java.io.Serializable;

/** What a map task has gathered, in a form that can be joined with other tasks' in any grouping. */
public interface Mergeable<T extends Mergeable<T>> extends Serializable {
  /** Adds the other's rows to this one. The other is not used afterwards. */
  void combine(T other);

  /** Adds to a summary another of the same class, for callers that do not know which that is. */
  @SuppressWarnings("unchecked")
  static <T extends Mergeable<T>> Mergeable<T> combined(Mergeable<T> total, Object other) {
    total.combine((T) other);
    return total;
  }
}
