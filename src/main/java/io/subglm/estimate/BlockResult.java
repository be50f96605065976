package io.subglm.estimate;

import io.subglm.sampling.Sample;
import io.subglm.table.RowTally;
import java.io.Serializable;

/** What a block's reducer hands to the combination. The counts are the whole scan's. */
public final class BlockResult implements Serializable {
  private static final long serialVersionUID = 1L;

  final BlockFit fit;
  final RowTally tally;
  final long kept;
  final Omissions omissions;

  /** A bounded part of the block's sample, for plots. */
  final Sample plotted;

  BlockResult(BlockFit fit, RowTally tally, long kept, Omissions omissions, Sample plotted) {
    this.fit = fit;
    this.tally = tally;
    this.kept = kept;
    this.omissions = omissions;
    this.plotted = plotted;
  }
}
