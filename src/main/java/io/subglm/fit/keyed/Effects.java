package io.subglm.fit.keyed;

import io.subglm.design.frame.GroupKeys;
import java.io.Serializable;
import java.util.Arrays;

/** The absorbed effects of a model: those of the first factor's levels, then of the next. */
public final class Effects implements Serializable {
  private static final long serialVersionUID = 1L;

  private final KeyIndex index = new KeyIndex();
  private double[] values = new double[16];

  /** The key of a level among those of all absorbed factors. */
  public static long keyOf(int factor, long group) {
    return GroupKeys.combine(group, factor);
  }

  public void add(long key, double effect) {
    int number = index.add(key);
    if (number == values.length) {
      values = Arrays.copyOf(values, 2 * number);
    }
    values[number] = effect;
  }

  public int size() {
    return index.size();
  }

  public long key(int number) {
    return index.key(number);
  }

  public double value(int number) {
    return values[number];
  }

  /** The level's number, or {@link KeyIndex#ABSENT}. */
  public int find(int factor, long group) {
    return index.find(keyOf(factor, group));
  }

  /** Ties the effects to their model.json. It has 48 bits, so that any JSON reader keeps it. */
  public long checksum() {
    long sum = size();
    for (int number = 0; number < size(); number++) {
      sum =
          GroupKeys.combine(
              GroupKeys.combine(sum, key(number)), Double.doubleToLongBits(values[number]));
    }
    return sum >>> 16;
  }
}
