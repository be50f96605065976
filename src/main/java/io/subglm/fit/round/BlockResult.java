package io.subglm.fit.round;

import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.sketch.UndrawnRowBound;
import io.subglm.sampling.Sample;
import java.io.Serializable;

/** What a block hands to the combination. */
final class BlockResult implements Serializable {
  private static final long serialVersionUID = 1L;

  final BlockFit fit;

  /** The whole scan's, and so the same in every block. */
  final ScanTotals scan;

  /** A bounded part of the block's sample. */
  final Sample sample;

  /** Of the block's other rows, where further fits are to follow. */
  final UndrawnRowBound dropped;

  /** Whether the block got far more rows than planned, and fitted only a random part of them. */
  final boolean overflowed;

  BlockResult(
      BlockFit fit, ScanTotals scan, Sample sample, UndrawnRowBound dropped, boolean overflowed) {
    this.fit = fit;
    this.scan = scan;
    this.sample = sample;
    this.dropped = dropped;
    this.overflowed = overflowed;
  }
}
