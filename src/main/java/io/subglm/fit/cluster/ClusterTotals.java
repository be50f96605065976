package io.subglm.fit.cluster;

import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.step.Mergeable;
import java.util.Arrays;

/** For each table of a {@link ScoreScan}: the number of clusters G, and Σ s s' over them. */
final class ClusterTotals implements Mergeable<ClusterTotals> {
  private static final long serialVersionUID = 1L;

  /** The sums over all rows, which every block has whole. */
  final Sums ofRows;

  final long[] counts;
  private final Symmetric[] squares;

  ClusterTotals(int tables, int order) {
    ofRows = new Sums(order);
    counts = new long[tables];
    squares = new Symmetric[tables];
    Arrays.setAll(squares, table -> new Symmetric(order));
  }

  void addCluster(int table, double[] score) {
    counts[table]++;
    for (int j = 0; j < score.length; j++) {
      if (score[j] != 0) {
        Vectors.addTo(squares[table].lowerRow(j), score[j], score, j + 1);
      }
    }
  }

  @Override
  public void combine(ClusterTotals other) {
    for (int t = 0; t < counts.length; t++) {
      counts[t] += other.counts[t];
      squares[t].add(1, other.squares[t]);
    }
  }

  /** G / (G − 1) Σ s s', which for two ways is M_a + M_b − M_ab. Without clusters, Σ u² x x'. */
  Symmetric meat() {
    if (counts.length == 0) {
      return ofRows.get(Part.MEAT);
    }
    Symmetric meat = new Symmetric(ofRows.score.length);
    for (int t = 0; t < counts.length; t++) {
      meat.add((t < 2 ? 1 : -1) * counts[t] / (counts[t] - 1.0), squares[t]);
    }
    return meat;
  }
}
