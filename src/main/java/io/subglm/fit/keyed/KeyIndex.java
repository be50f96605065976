package io.subglm.fit.keyed;

import io.subglm.design.frame.LevelKeys;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;

/** Numbers 64-bit keys from zero in order of arrival. It takes 16 to 32 bytes a key. */
public final class KeyIndex implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The number of a key that is not there. */
  public static final int ABSENT = -1;

  private static final int LEAST_CAPACITY = 16;

  private long[] keys = new long[LEAST_CAPACITY];
  private int size;

  /** Open addressing, at most half full: a key's number plus one, or zero. */
  private transient int[] places = new int[2 * LEAST_CAPACITY];

  public int size() {
    return size;
  }

  public long key(int number) {
    return keys[number];
  }

  /** The key's number, or {@link #ABSENT}. */
  public int find(long key) {
    return places[placeOf(key)] - 1;
  }

  /** The key's number, which is the former {@link #size} if the key is new. */
  public int add(long key) {
    int place = placeOf(key);
    if (places[place] != 0) {
      return places[place] - 1;
    }
    keys[size] = key;
    places[place] = ++size;
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      rebuild();
    }
    return size - 1;
  }

  private int placeOf(long key) {
    int mask = places.length - 1;
    // The length is in the hash, so that one index's order does not crowd a smaller one.
    int place = (int) LevelKeys.mix(key + mask) & mask;
    while (places[place] != 0 && keys[places[place] - 1] != key) {
      place = (place + 1) & mask;
    }
    return place;
  }

  private void rebuild() {
    places = new int[2 * keys.length];
    for (int number = 0; number < size; number++) {
      places[placeOf(keys[number])] = number + 1;
    }
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    // In any other table a search would not end.
    if (Integer.bitCount(keys.length) != 1 || size < 0 || size >= keys.length) {
      throw new InvalidObjectException("an index of keys has the wrong size");
    }
    rebuild();
  }
}
