package io.subglm.fit.keyed;

import io.subglm.design.frame.LevelKeys;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The absorbed effects of a model: those of the first factor's levels, then of the next. */
public final class AbsorbedEffects implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How a fit's warning goes on after the number of parts. */
  public static final String UNCONNECTED = " parts that no row connects.";

  /**
   * For each two factors that fall into unconnected parts: by level, the number of its part from 1,
   * or zero for a level of another factor.
   */
  public final List<int[]> partitions = new ArrayList<>();

  private final KeyIndex index = new KeyIndex();
  private double[] values = new double[16];

  /** The key of a level among those of all absorbed factors. */
  public static long keyOf(int factor, long level) {
    return LevelKeys.combine(level, factor);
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
  public int find(int factor, long level) {
    return index.find(keyOf(factor, level));
  }

  /**
   * Whether the data determine the sum of these two levels' effects, as far as their parts show.
   */
  public boolean areConnected(int one, int other) {
    for (int[] parts : partitions) {
      if (parts[one] != parts[other] && parts[one] != 0 && parts[other] != 0) {
        return false;
      }
    }
    return true;
  }

  /** Ties the effects to their model.json. It has 48 bits, so that any JSON reader keeps it. */
  public long checksum() {
    long sum = size();
    for (int number = 0; number < size(); number++) {
      sum =
          LevelKeys.combine(
              LevelKeys.combine(sum, key(number)), Double.doubleToLongBits(values[number]));
      for (int[] parts : partitions) {
        sum = LevelKeys.combine(sum, parts[number]);
      }
    }
    return sum >>> 16;
  }
}
