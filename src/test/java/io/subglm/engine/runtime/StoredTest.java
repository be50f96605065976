package io.subglm.engine.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.table.LongIntegers;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredTest {
  @SuppressWarnings("unchecked")
  private static <T extends Serializable> T copied(T value) throws IOException {
    return (T) Stored.fromBytes(Stored.toBytes(value));
  }

  /** On both sides of the shortest array that goes in blocks, and of a block's end. */
  @ParameterizedTest
  @ValueSource(ints = {0, 63, 64, 511, 512, 513, 100_000})
  void arraysComeBackBitForBit(int length) throws IOException {
    long[] bits = new SplittableRandom(length).longs(length).toArray();
    double[] doubles = Arrays.stream(bits).mapToDouble(Double::longBitsToDouble).toArray();
    int[] ints = Arrays.stream(bits).mapToInt(value -> (int) value).toArray();
    assertThat(Arrays.equals(copied(doubles), doubles)).isTrue();
    assertThat(copied(ints)).isEqualTo(ints);
  }

  /** A batch and its null model share their responses. */
  @Test
  void sharedArrayStaysShared() throws IOException {
    double[] shared = new double[1000];
    double[][] copy = copied(new double[][] {shared, shared, shared.clone()});
    assertThat(copy[0]).isSameAs(copy[1]).isNotSameAs(copy[2]);
  }

  /** Every task's tally has these, though only a table with very long identifiers fills them. */
  @Test
  void longIntegersComeBack() throws IOException {
    LongIntegers found = new LongIntegers();
    found.add("id", BigInteger.ONE.shiftLeft(60));
    assertThat(copied(found).count("id")).isEqualTo(1);
  }
}
