package io.subglm.fit.keyed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SpillingSumsTest {
  @Test
  void joinsMoreKeysThanItsMemoryHolds() {
    SpillingSums joined = new SpillingSums(1, 10_000);
    for (int task = 0; task < 3; task++) {
      KeyedSums sums = new KeyedSums(1);
      for (int key = 0; key < 5000; key++) {
        sums.addValues(new int[] {sums.entryOf(key)}, 0, new double[] {key}, 1);
      }
      sums.deal(0, 4, 0, (parcel, block) -> joined.add(parcel));
    }
    List<Long> keys = new ArrayList<>();
    joined.forEach(
        (key, sums) -> {
          keys.add(key);
          assertThat(sums).containsExactly(3.0 * key);
        });
    assertThat(keys).hasSize(5000).doesNotHaveDuplicates();
  }
}
