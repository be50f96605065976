package io.subglm.fit.keyed;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.frame.LevelKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** A vector of sums for each key. They lie in pages, so that growing copies none. */
public final class KeyedSums {
  /** A page holds about this many sums: 256 KB. */
  private static final int PAGE_VALUES = 1 << 15;

  /** The most that a {@link KeyIndex} takes for a key. */
  private static final int KEY_BYTES = 32;

  public final int width;
  private final int pageBits;
  private final KeyIndex index = new KeyIndex();
  private final List<double[]> pages = new ArrayList<>();

  public KeyedSums(int width) {
    this.width = width;
    pageBits = 31 - Integer.numberOfLeadingZeros(Math.max(1, PAGE_VALUES / Math.max(1, width)));
  }

  public int size() {
    return index.size();
  }

  public long bytes() {
    return size() * (KEY_BYTES + (long) Double.BYTES * width);
  }

  public long key(int entry) {
    return index.key(entry);
  }

  /** The key's entry, whose sums start at zero. */
  public int entryOf(long key) {
    int entry = index.add(key);
    if (entry >>> pageBits == pages.size()) {
      pages.add(new double[width << pageBits]);
    }
    return entry;
  }

  /** The array that holds an entry's sums, from its {@link #start} on. */
  public double[] page(int entry) {
    return pages.get(entry >>> pageBits);
  }

  public int start(int entry) {
    return (entry & ((1 << pageBits) - 1)) * width;
  }

  /** Adds weight × x for each row to the sums of that row's entry, from {@code column} on. */
  public void addRows(int[] entries, int column, DesignBatch rows, double[] weights) {
    for (int i = 0; i < rows.size; i++) {
      double[] page = page(entries[i]);
      int start = start(entries[i]) + column;
      for (int k = 0; k < rows.dense.length; k++) {
        page[start + rows.denseColumns[k]] += weights[i] * rows.dense[k][i];
      }
      for (int s = 0; s < rows.sparseValues.length; s++) {
        page[start + rows.sparseColumns[s][i]] += weights[i] * rows.sparseValues[s][i];
      }
    }
  }

  /** Adds each row's value to one sum of that row's entry. */
  public void addValues(int[] entries, int column, double[] values, int size) {
    for (int i = 0; i < size; i++) {
      page(entries[i])[start(entries[i]) + column] += values[i];
    }
  }

  public void add(SumsParcel parcel) {
    // Zeros are not stored, so a parcel's bytes do not bound its width.
    if (parcel.width != width) {
      throw new IllegalArgumentException(
          "a parcel has " + parcel.width + " sums for a key, and its table " + width);
    }
    parcel.forEach(
        (key, sums) -> {
          int entry = entryOf(key);
          double[] page = page(entry);
          int start = start(entry);
          for (int j = 0; j < width; j++) {
            page[start + j] += sums[j];
          }
        });
  }

  /** Packs all entries into parcels, each for one of {@code count} receivers, chosen by key. */
  public void deal(int table, int count, int salt, ObjIntConsumer<SumsParcel> receiver) {
    int[][] pending = new int[count][Math.min(size(), 1 << pageBits)];
    int[] filled = new int[count];
    for (int entry = 0; entry < size(); entry++) {
      int share = Math.floorMod(LevelKeys.combine(key(entry), salt), count);
      pending[share][filled[share]++] = entry;
      if (filled[share] == pending[share].length) {
        receiver.accept(new SumsParcel(table, this, pending[share], filled[share]), share);
        filled[share] = 0;
      }
    }
    for (int share = 0; share < count; share++) {
      if (filled[share] > 0) {
        receiver.accept(new SumsParcel(table, this, pending[share], filled[share]), share);
      }
    }
  }
}
