package io.subglm.formula.column;

import io.subglm.table.Labels;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** Remembers a number for each label of a text column, so that it is worked out once. */
public final class PerLabel {
  /** Marks a label that has not come up. One that has this very number is only worked out again. */
  private static final double UNKNOWN = -Double.MAX_VALUE;

  private final ToDoubleFunction<String> function;
  private final double ofMissing;
  private Labels labels = new Labels();

  /** By code plus one, so that a missing value needs no branch. */
  private double[] known = new double[0];

  public PerLabel(ToDoubleFunction<String> function, double ofMissing) {
    this.function = function;
    this.ofMissing = ofMissing;
  }

  /** Call once a batch, before {@link #get}. */
  public void use(Labels current) {
    int kept = current.equals(labels) ? known.length : 0;
    labels = current;
    if (kept <= current.size()) {
      known = Arrays.copyOf(known, 2 * current.size() + 1);
      Arrays.fill(known, kept, known.length, UNKNOWN);
      known[0] = ofMissing;
    }
  }

  public double get(int code) {
    if (known[code + 1] == UNKNOWN) {
      known[code + 1] = function.applyAsDouble(labels.get(code));
    }
    return known[code + 1];
  }

  /** Call before {@link #use} when the function no longer gives what it gave. */
  void forget() {
    known = new double[0];
  }
}
