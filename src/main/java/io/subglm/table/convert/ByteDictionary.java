package io.subglm.table.convert;

import java.util.Arrays;

/** A hash table from byte strings to ints, which makes no object for a look-up. */
final class ByteDictionary {
  static final int ABSENT = Integer.MIN_VALUE;

  private static final long MIXER = 0x9E3779B97F4A7C15L;

  /** By slot. A key of under eight bytes is its own fingerprint; 0 marks a free slot. */
  private long[] fingerprints = new long[64];

  private int[] values = new int[64];
  private byte[][] keys = new byte[64][];
  private int size;
  private long keyBytes;

  /** The value, or {@link #ABSENT}. The array must be padded. */
  int get(byte[] bytes, int from, int to) {
    long fingerprint = fingerprint(bytes, from, to);
    int mask = fingerprints.length - 1;
    for (int slot = home(fingerprint) & mask; fingerprints[slot] != 0; slot = (slot + 1) & mask) {
      if (fingerprints[slot] == fingerprint
          && (to - from < 8 || Arrays.equals(keys[slot], 0, keys[slot].length, bytes, from, to))) {
        return values[slot];
      }
    }
    return ABSENT;
  }

  /** Adds a key that is absent. */
  void put(byte[] bytes, int from, int to, int value) {
    if (++size * 4 > fingerprints.length) {
      grow();
    }
    keyBytes += to - from;
    insert(fingerprint(bytes, from, to), Arrays.copyOfRange(bytes, from, to), value);
  }

  /** Whether it is time to start a new one, to keep memory bounded. */
  boolean isFull() {
    return size > 65_536 || keyBytes > 4 << 20;
  }

  private void grow() {
    long[] oldFingerprints = fingerprints;
    int[] oldValues = values;
    byte[][] oldKeys = keys;
    fingerprints = new long[2 * oldKeys.length];
    values = new int[2 * oldKeys.length];
    keys = new byte[2 * oldKeys.length][];
    for (int slot = 0; slot < oldKeys.length; slot++) {
      if (oldFingerprints[slot] != 0) {
        insert(oldFingerprints[slot], oldKeys[slot], oldValues[slot]);
      }
    }
  }

  private void insert(long fingerprint, byte[] key, int value) {
    int mask = fingerprints.length - 1;
    int slot = home(fingerprint) & mask;
    while (fingerprints[slot] != 0) {
      slot = (slot + 1) & mask;
    }
    fingerprints[slot] = fingerprint;
    keys[slot] = key;
    values[slot] = value;
  }

  /** A short key with a 1 bit above it, or else a hash with the sign bit set. */
  private static long fingerprint(byte[] bytes, int from, int to) {
    if (to - from < 8) {
      long above = 1L << (8 * (to - from));
      return (ByteWords.word(bytes, from) & (above - 1)) | above;
    }
    long hash = (long) to - from;
    for (int at = from; at < to - 8; at += 8) {
      hash = Long.rotateLeft((hash ^ ByteWords.word(bytes, at)) * MIXER, 29);
    }
    hash = (hash ^ ByteWords.word(bytes, to - 8)) * MIXER;
    return (hash ^ (hash >>> 32)) | Long.MIN_VALUE;
  }

  private static int home(long fingerprint) {
    return (int) (((fingerprint ^ (fingerprint >>> 29)) * MIXER) >>> 40);
  }
}
