package io.subglm.fit.keyed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;

/** Some entries of a {@link KeyedSums} on their way. Zeros, as dummies leave, take one bit each. */
public final class SumsParcel implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Which of a scan's tables of sums the entries belong to. */
  public final int table;

  public final int width;
  private final long[] keys;
  private final BitSet present = new BitSet();
  private final double[] values;

  /** Sees one key's sums, in an array that is reused. */
  public interface Visitor {
    void visit(long key, double[] sums);
  }

  SumsParcel(int table, KeyedSums source, int[] entries, int count) {
    this.table = table;
    width = source.width;
    keys = new long[count];
    double[] packed = new double[count * width];
    int size = 0;
    for (int e = 0; e < count; e++) {
      keys[e] = source.key(entries[e]);
      double[] page = source.page(entries[e]);
      int start = source.start(entries[e]);
      for (int j = 0; j < width; j++) {
        if (page[start + j] != 0) {
          present.set(e * width + j);
          packed[size++] = page[start + j];
        }
      }
    }
    values = Arrays.copyOf(packed, size);
  }

  public int size() {
    return keys.length;
  }

  public void forEach(Visitor visitor) {
    double[] sums = new double[width];
    int next = 0;
    for (int e = 0; e < keys.length; e++) {
      for (int j = 0; j < width; j++) {
        sums[j] = present.get(e * width + j) ? values[next++] : 0;
      }
      visitor.visit(keys[e], sums);
    }
  }
}
