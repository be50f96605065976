package io.subglm.estimate;

import io.subglm.step.Mergeable;
import io.subglm.table.RowTally;

/** What a scan learns from all rows, kept or not. */
public final class ScanSums implements Mergeable<ScanSums> {
  private static final long serialVersionUID = 1L;

  final RowTally tally;

  /** At the anchor, over the rows with p below 1. The others enter the fit exactly. */
  final Sums model;

  final Sums nullModel;
  long kept;

  final Omissions omissions = new Omissions();

  ScanSums(Round round) {
    tally = new RowTally(round.problem.options.maxBadRows);
    model = new Sums(round.anchor.length);
    nullModel = new Sums(round.nullAnchor.length);
  }

  @Override
  public void combine(ScanSums other) {
    tally.combine(other.tally);
    model.combine(other.model);
    nullModel.combine(other.nullModel);
    kept += other.kept;
    omissions.combine(other.omissions);
  }

  public RowTally tally() {
    return tally;
  }

  /** The number of rows that were drawn. */
  public long kept() {
    return kept;
  }
}
