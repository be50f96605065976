package io.subglm.engine.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.mapred.RawKeyValueIterator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShuffleFileTest {
  @Test
  void eachReducerGetsItsOwnParcelsWholeAndInOrder(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    int[] lengths = {0, 1, 1 << 18, 700_001};
    List<Map<Long, byte[]>> sent = List.of(new TreeMap<>(), new TreeMap<>(), new TreeMap<>());
    try (ShuffleFile shuffle = new ShuffleFile(folder, sent.size())) {
      for (int k = 0; k < 16; k++) {
        long key = random.nextLong() >>> 1;
        byte[] buffer = new byte[lengths[k / 2 % 4] + 5];
        random.nextBytes(buffer);
        shuffle.add(k % 2, key, new BytesWritable(buffer, buffer.length - 5));
        sent.get(k % 2).put(key, Arrays.copyOf(buffer, buffer.length - 5));
      }
      for (int reducer = 0; reducer < sent.size(); reducer++) {
        RawKeyValueIterator parcels = shuffle.sortedFor(reducer);
        for (Map.Entry<Long, byte[]> expected : sent.get(reducer).entrySet()) {
          assertThat(parcels.next()).isTrue();
          assertThat(parcels.getKey().readLong()).isEqualTo(expected.getKey());
          BytesWritable parcel = new BytesWritable();
          parcel.readFields(parcels.getValue());
          assertThat(parcel.copyBytes()).isEqualTo(expected.getValue());
        }
        assertThat(parcels.next()).isFalse();
      }
    }
  }
}
