package io.subglm.fit.anchored;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.frame.FrameBatch;
import io.subglm.fit.round.Draw;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Vectors;
import io.subglm.table.CodedNumbers;
import io.subglm.table.RowBatch;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Sums the null model over a scan. Its rows differ only in their response and offset, and those
 * mostly repeat, as counts and exposures do. So it tallies the weights of the pairs that it has
 * lately met, and evaluates a pair only when another takes its place. Where the offset has a
 * dictionary, the rows without an event are tallied by its entry.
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

  /** The offset's latest dictionary, and by entry the weight of the rows whose response is zero. */
  private @Nullable CodedNumbers offsets;

  private double[] weightOfZeros = new double[0];

  /** The batch's rows that go to the places. */
  private final int[] others = new int[RowBatch.CAPACITY];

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
    derivatives =
        new BatchDerivatives(draw.problem.options.glm.ofNullModel(), draw.problem.typicalMean);
    pending = draw.problem.design.newBatch().nullModel(draw.problem.hasIntercept());
  }

  /** Adds the rows whose {@code summed} is 1. */
  void accept(DesignBatch rows, FrameBatch usable, double[] summed) {
    CodedNumbers coded = usable.codedOffset;
    if (tallies.length == 0) {
      System.arraycopy(rows.response, 0, pending.response, 0, rows.size);
      System.arraycopy(rows.offset, 0, pending.offset, 0, rows.size);
      Vectors.multiply(pending.weight, rows.weight, summed, rows.size);
      pending.size = rows.size;
      flush();
    } else if (coded != null) {
      tally(rows, summed, others, tallyZeros(rows, summed, coded, usable.sourceRows));
    } else {
      tally(rows, summed, RowBatch.EVERY_ROW, rows.size);
    }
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

  /** Returns the number of {@link #others}. */
  private int tallyZeros(DesignBatch rows, double[] summed, CodedNumbers coded, int[] sourceRows) {
    if (!coded.sharesDictionary(offsets)) {
      releaseZeros();
      offsets = coded;
      weightOfZeros = new double[coded.dictionary.length];
    }
    int count = 0;
    for (int i = 0; i < rows.size; i++) {
      // 1 unless the response is zero, without a branch.
      int event = Long.signum(Double.doubleToRawLongBits(rows.response[i]) << 1) & 1;
      weightOfZeros[coded.entries[sourceRows[i]]] += (1 - event) * summed[i] * rows.weight[i];
      others[count] = i;
      count += event;
    }
    return count;
  }

  private void releaseZeros() {
    for (int entry = 0; offsets != null && entry < weightOfZeros.length; entry++) {
      release(0, offsets.dictionary[entry], weightOfZeros[entry]);
    }
    offsets = null;
  }

  private void tally(DesignBatch rows, double[] summed, int[] chosen, int count) {
    rowsTallied += rows.size;
    for (int k = 0; k < count; k++) {
      int i = chosen[k];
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
    }
    releaseZeros();
    flush();
  }

  private void release(int at) {
    released += tallies[at + 2] > 0 ? 1 : 0;
    release(tallies[at], tallies[at + 1], tallies[at + 2]);
    tallies[at + 2] = 0;
  }

  private void release(double response, double offset, double weight) {
    if (weight > 0) {
      pending.response[pending.size] = response;
      pending.offset[pending.size] = offset;
      pending.weight[pending.size++] = weight;
      if (pending.size == RowBatch.CAPACITY) {
        flush();
      }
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
