package io.subglm.fit.keyed;

import java.io.Serializable;
import java.util.Arrays;

/** Many short labels in one array, which is quick to store and to send. */
public final class PackedLabels implements Serializable {
  private static final long serialVersionUID = 1L;

  private byte[] bytes = new byte[64];
  private int[] starts = new int[16];
  private int size;

  public void add(byte[] label) {
    int end = Math.addExact(starts[size], label.length);
    if (end > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(end, end + end / 2));
    }
    if (size + 2 > starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
    }
    System.arraycopy(label, 0, bytes, starts[size], label.length);
    starts[++size] = end;
  }

  public byte[] get(int number) {
    return Arrays.copyOfRange(bytes, starts[number], starts[number + 1]);
  }

  public int compare(int left, int right) {
    return Arrays.compareUnsigned(
        bytes, starts[left], starts[left + 1], bytes, starts[right], starts[right + 1]);
  }
}
