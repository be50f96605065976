package io.subglm.fit.update;

import io.subglm.fit.sketch.StoredSums;
import java.io.Serializable;

/**
 * Sums in their stored form. A wide model's are mostly zeros, and an update copies them as they
 * are.
 */
final class PackedSums implements Serializable {
  private static final long serialVersionUID = 1L;

  final byte[] block;

  PackedSums(byte[] block) {
    this.block = block;
  }

  PackedSums(StoredSums sums) {
    BlockWriter out = new BlockWriter();
    out.map(sums.arrays, out::numbers);
    block = out.deflated();
  }

  StoredSums unpack() {
    BlockReader in = new BlockReader(block);
    StoredSums sums = new StoredSums(in.map(in::numbers));
    in.end();
    return sums;
  }
}
