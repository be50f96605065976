package io.subglm.fit.anchored;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.fit.round.Draw;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Vectors;
import io.subglm.table.RowBatch;
import java.util.Set;

/**
 * Sums the null model over a scan. Its rows differ only in their response and offset, and those
 * mostly repeat, as counts and exposures do. So it tallies the weights of the pairs that it has
 * lately met, and evaluates a pair only when another takes its place.
 */
final class NullScan {
  private static final Set<Part> PARTS = Set.of(Part.INFORMATION);

  /** 2,048 places hold the days of a year, each with a few counts. */
  private static final int LEAST_BITS = 11;

  /** These take 3 MB, and hold exposures of four digits with few collisions. */
  private static final int MOST_BITS = 17;

  /** The places are doubled twice once they have been emptied this many times over. */
  private static final int TURNOVER = 4;

  /** 2⁶⁴ over the golden ratio, which spreads keys over a product's top bits. */
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final double[] anchor;
  private final Sums sums;
  private final BatchDerivatives derivatives;
  private final DesignBatch pending;

  /** Three values for each place: a response, an offset, and the weight of their rows. */
  private double[] tallies = new double[3 << LEAST_BITS];

  private int bits = LEAST_BITS;
  private final int mostPlaces;

  /** Since the places were last made. */
  private long rowsTallied;

  private long released;

  /** So many scans share the task's memory. */
  NullScan(Draw draw, Sums sums, int sharers) {
    mostPlaces = (1 << MOST_BITS) / sharers;
    anchor = draw.anchor.nullBeta;
    this.sums = sums;
    derivatives = draw.problem.newDerivatives();
    pending = draw.problem.design.newBatch().nullModel(draw.problem.hasIntercept());
  }

  /** Adds the rows whose {@code summed} is 1. */
  void accept(DesignBatch rows, double[] summed) {
    if (tallies.length == 0) {
      System.arraycopy(rows.response, 0, pending.response, 0, rows.size);
      System.arraycopy(rows.offset, 0, pending.offset, 0, rows.size);
      Vectors.multiply(pending.weight, rows.weight, summed, rows.size);
      pending.size = rows.size;
    } else {
      tally(rows, summed);
    }
    flush();
    if (released > (long) TURNOVER << bits) {
      resize();
    }
  }

  /** Where most rows miss even the most places, as continuous responses do, each is evaluated. */
  private void resize() {
    boolean grows = 4L << bits <= mostPlaces;
    if (grows || released > rowsTallied / 2) {
      finish();
      bits += grows ? 2 : 0;
      tallies = new double[grows ? 3 << bits : 0];
    }
    rowsTallied = 0;
    released = 0;
  }

  private void tally(DesignBatch rows, double[] summed) {
    rowsTallied += rows.size;
    for (int i = 0; i < rows.size; i++) {
      int at = 3 * placeOf(rows.response[i], rows.offset[i]);
      if (tallies[at] != rows.response[i] || tallies[at + 1] != rows.offset[i]) {
        release(at);
        tallies[at] = rows.response[i];
        tallies[at + 1] = rows.offset[i];
      }
      tallies[at + 2] += summed[i] * rows.weight[i];
    }
  }

  private int placeOf(double response, double offset) {
    long key =
        Long.reverseBytes(Double.doubleToRawLongBits(response))
            ^ Double.doubleToRawLongBits(offset);
    return (int) ((key * MIXER) >>> (Long.SIZE - bits));
  }

  /** Adds the tallied rows. Call it after the last batch. */
  void finish() {
    for (int at = 0; at < tallies.length; at += 3) {
      release(at);
      if (pending.size == RowBatch.CAPACITY) {
        flush();
      }
    }
    flush();
  }

  private void release(int at) {
    if (tallies[at + 2] > 0) {
      pending.response[pending.size] = tallies[at];
      pending.offset[pending.size] = tallies[at + 1];
      pending.weight[pending.size++] = tallies[at + 2];
      tallies[at + 2] = 0;
      released++;
    }
  }

  private void flush() {
    if (pending.size > 0) {
      derivatives.evaluate(pending, anchor);
      sums.accept(pending, derivatives, PARTS);
      pending.size = 0;
    }
  }
}
