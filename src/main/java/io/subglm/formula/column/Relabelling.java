package io.subglm.formula.column;

import org.jspecify.annotations.Nullable;

/** A function from texts to texts. */
public interface Relabelling {
  /** The new text, or null for a missing value. */
  @Nullable String of(String label);
}
