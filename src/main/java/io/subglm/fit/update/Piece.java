package io.subglm.fit.update;

import io.subglm.fit.sketch.StoredSums;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** What one scan has found of one part. It is never changed, so no rounding builds up in it. */
final class Piece implements Serializable {
  private static final long serialVersionUID = 1L;

  final Reading reading;

  /** See {@link RowTally#toWords} and {@link ScanTotals#toNumbers}. */
  final List<String> counts;

  final double[] totals;

  /** By factor: the levels that its rows have, each with {@link OneSidedLevels#shownBy}. */
  final Map<String, Map<String, Integer>> levels;

  /** At the reading's anchors and in its columns, over the rows that were not certain. */
  final PackedSums model;

  final StoredSums nullModel;
  final StoredSums undrawn;
  final PackedRows rows;

  /** Whether drawn rows were dropped blindly, since there were far too many. */
  final boolean thinned;

  Piece(
      Reading reading,
      List<String> counts,
      double[] totals,
      Map<String, Map<String, Integer>> levels,
      PackedSums model,
      StoredSums nullModel,
      StoredSums undrawn,
      PackedRows rows,
      boolean thinned) {
    this.reading = reading;
    this.counts = counts;
    this.totals = totals;
    this.levels = levels;
    this.model = model;
    this.nullModel = nullModel;
    this.undrawn = undrawn;
    this.rows = rows;
    this.thinned = thinned;
  }

  RowTally tally() {
    return RowTally.ofWords(counts);
  }
}
