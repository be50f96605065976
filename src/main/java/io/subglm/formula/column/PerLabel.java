package io.subglm.formula.column;

import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** Remembers a number for each label of a text column, so that it is worked out once. */
public final class PerLabel {
  /** Marks a label that has not come up. One that has this very number is only worked out again. */
  private static final double UNKNOWN = -Double.MAX_VALUE;

  private static final int SHIFT = 2;

  private final ToDoubleFunction<String> function;
  private final double ofMissing;
  private Labels labels = new Labels();

  /** By code plus one, so that a missing value needs no branch. */
  private double[] known = new double[0];

  /** The same for {@link #translate}, plus {@link #SHIFT}. Zero marks one that has not come up. */
  private int[] wholeNumbers = new int[0];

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
      wholeNumbers = new int[known.length];
    }
  }

  public double get(int code) {
    if (known[code + 1] == UNKNOWN) {
      known[code + 1] = function.applyAsDouble(labels.get(code));
    }
    return known[code + 1];
  }

  /**
   * For a function that gives whole numbers from −1 on: writes those of the codes at the first
   * {@code count} places, which rise.
   */
  public void translate(int[] codes, int[] places, int count, int[] result) {
    int[] table = wholeNumbers;
    int[] chosen = codes;
    if (!RowBatch.leavesNoneOut(places, count)) {
      chosen = result;
      for (int i = 0; i < count; i++) {
        chosen[i] = codes[places[i]];
      }
    }
    for (int i = lookUp(table, chosen, count, result) ? count : 0; i < count; i++) {
      result[i] = (int) get(codes[places[i]]);
      table[codes[places[i]] + 1] = result[i] + SHIFT;
    }
  }

  /** False if some label has not come up. */
  private static boolean lookUp(int[] table, int[] codes, int count, int[] result) {
    int signs = 0;
    for (int i = 0; i < count; i++) {
      int shifted = table[codes[i] + 1];
      signs |= shifted - 1;
      result[i] = shifted - SHIFT;
    }
    return signs >= 0;
  }

  /** Call before {@link #use} when the function no longer gives what it gave. */
  void forget() {
    known = new double[0];
  }
}
