package io.subglm.fit.round;

import io.subglm.fit.inference.BlockFit;
import io.subglm.sampling.Sample;
import java.io.Serializable;

/** What a block hands to the combination. */
final class BlockResult implements Serializable {
  private static final long serialVersionUID = 1L;

  final BlockFit fit;

  /** The whole scan's, and so the same in every block. */
  final ScanTotals scan;

  /** A bounded part of the block's sample. */
  final Sample plotted;

  BlockResult(BlockFit fit, ScanTotals scan, Sample plotted) {
    this.fit = fit;
    this.scan = scan;
    this.plotted = plotted;
  }
}
