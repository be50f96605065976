package io.subglm.fit.anchored;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.fit.accumulate.Sums;
import io.subglm.fit.accumulate.Sums.Part;
import io.subglm.fit.round.Draw;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.Set;

/**
 * Sums the null model over a scan. Without an offset its rows differ only in their response, so
 * counts and 0/1 responses are tallied, and each value is evaluated once.
 */
final class NullScan {
  private static final Set<Part> PARTS = Set.of(Part.INFORMATION);

  private final double[] anchor;
  private final Sums sums;
  private final BatchDerivatives derivatives;
  private final DesignBatch pending;
  private final double[] multiplicities = new double[RowBatch.CAPACITY];
  private final double[] weightByResponse = new double[RowBatch.CAPACITY];

  NullScan(Draw draw, Sums sums) {
    anchor = draw.anchor.nullBeta;
    this.sums = sums;
    derivatives = draw.problem.newDerivatives();
    pending = draw.problem.design.newBatch().nullModel(draw.problem.hasIntercept());
    Arrays.fill(multiplicities, 1);
  }

  /** Adds the rows whose {@code summed} is 1. */
  void accept(DesignBatch rows, double[] summed) {
    for (int i = 0; i < rows.size; i++) {
      int whole = (int) rows.response[i];
      if (whole == rows.response[i]
          && whole >= 0
          && whole < weightByResponse.length
          && rows.offset[i] == 0) {
        weightByResponse[whole] += summed[i] * rows.weight[i];
      } else if (summed[i] != 0) {
        hold(rows.response[i], rows.weight[i], rows.offset[i]);
      }
    }
    flush();
  }

  /** Adds the tallied rows; call it once, after the last batch. */
  void finish() {
    for (int response = 0; response < weightByResponse.length; response++) {
      if (weightByResponse[response] > 0) {
        hold(response, weightByResponse[response], 0);
      }
    }
    flush();
  }

  private void hold(double response, double weight, double offset) {
    pending.response[pending.size] = response;
    pending.weight[pending.size] = weight;
    pending.offset[pending.size++] = offset;
  }

  private void flush() {
    if (pending.size > 0) {
      derivatives.evaluate(pending, anchor);
      sums.accept(pending, derivatives, multiplicities, PARTS);
      pending.size = 0;
    }
  }
}
