package io.subglm.formula.function;

import io.subglm.table.Labels;
import java.util.Arrays;
import java.util.function.ToIntFunction;

/** Remembers a number for each label of a text column, so that it is worked out once. */
public final class PerLabel {
  private static final int UNKNOWN = Integer.MIN_VALUE;

  private final ToIntFunction<String> function;
  private Labels labels = new Labels();
  private int[] known = new int[0];

  public PerLabel(ToIntFunction<String> function) {
    this.function = function;
  }

  /** Call once a batch, before {@link #get}. */
  public void use(Labels current) {
    int kept = current.equals(labels) ? known.length : 0;
    labels = current;
    if (kept < current.size() || kept == 0) {
      known = Arrays.copyOf(known, 2 * current.size());
      Arrays.fill(known, kept, known.length, UNKNOWN);
    }
  }

  public int get(int code) {
    if (known[code] == UNKNOWN) {
      known[code] = function.applyAsInt(labels.get(code));
    }
    return known[code];
  }
}
