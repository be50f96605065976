package io.subglm.formula.learn;

import java.io.Serializable;
import java.util.stream.IntStream;

/** A hash table from longs to positive longs, which makes no object for a look-up. */
public final class LongMap implements Serializable {
  private static final long serialVersionUID = 1L;

  /** 2^64 over the golden ratio, for Fibonacci hashing. */
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private long[] keys = new long[16];

  /** Zero marks a free slot. */
  private long[] values = new long[16];

  private int size;

  /** The key's value, or zero. */
  public long get(long key) {
    return values[slotOf(key)];
  }

  /** Adds a positive amount to the key's value. */
  public void add(long key, long amount) {
    int slot = slotOf(key);
    boolean fresh = values[slot] == 0;
    keys[slot] = key;
    values[slot] += amount;
    if (fresh && ++size * 2 > keys.length) {
      grow();
    }
  }

  public int size() {
    return size;
  }

  /** In ascending order. */
  long[] keys() {
    return IntStream.range(0, keys.length)
        .filter(slot -> values[slot] != 0)
        .mapToLong(slot -> keys[slot])
        .sorted()
        .toArray();
  }

  private int slotOf(long key) {
    int mask = keys.length - 1;
    int slot = (int) (((key ^ (key >>> 32)) * MIXER) >>> Long.numberOfLeadingZeros(mask));
    while (values[slot] != 0 && keys[slot] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = keys;
    long[] oldValues = values;
    keys = new long[2 * oldKeys.length];
    values = new long[keys.length];
    for (int old = 0; old < oldKeys.length; old++) {
      if (oldValues[old] != 0) {
        int slot = slotOf(oldKeys[old]);
        keys[slot] = oldKeys[old];
        values[slot] = oldValues[old];
      }
    }
  }
}
