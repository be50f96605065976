package io.subglm.describe;

import com.dynatrace.hash4j.distinctcount.UltraLogLog;
import com.dynatrace.hash4j.hashing.Hasher64;
import com.dynatrace.hash4j.hashing.Hashing;
import java.io.Serializable;

/** Estimates the number of distinct values, whatever their order and the splits. */
final class DistinctCount implements Serializable {
  private static final long serialVersionUID = 1L;

  /** 2^14 registers of a byte give a standard error of 0.6%. */
  private static final int PRECISION = 14;

  private static final Hasher64 HASHER = Hashing.komihash5_0();

  /** The library's sketch works on these bytes in place, so only they travel. */
  private final byte[] registers = UltraLogLog.create(PRECISION).getState();

  void accept(String text) {
    UltraLogLog.wrap(registers).add(HASHER.hashCharsToLong(text));
  }

  void accept(double[] numbers, int size) {
    UltraLogLog sketch = UltraLogLog.wrap(registers);
    for (int i = 0; i < size; i++) {
      // Adding zero turns −0 into 0.
      sketch.add(HASHER.hashLongToLong(Double.doubleToLongBits(numbers[i] + 0.0)));
    }
  }

  void combine(DistinctCount other) {
    UltraLogLog.wrap(registers).add(UltraLogLog.wrap(other.registers));
  }

  /** Within bounds that are known exactly. */
  long estimate(long least, long most) {
    long estimate = Math.round(UltraLogLog.wrap(registers).getDistinctCountEstimate());
    return Math.max(least, Math.min(most, estimate));
  }
}
