package io.subglm.testing;

import io.subglm.design.encode.DesignBatch;
import io.subglm.family.Glm;
import io.subglm.fit.sketch.Sketch;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import java.util.stream.IntStream;

/** Samples written out row by row, for the tests of single parts. */
public final class Rows {
  private Rows() {}

  /** The response, and then the row of the design. */
  public static double[] row(double... values) {
    return values;
  }

  /** {@code options} is written "gamma link=log". */
  public static Glm glm(String options) {
    return Glm.of(Fits.settings(Fits.TABLE, "", "family=" + options));
  }

  /** Every row stands for itself alone. */
  public static Sample sample(double[]... rows) {
    int order = rows[0].length - 1;
    DesignBatch one = new DesignBatch(order, IntStream.range(0, order).toArray(), 0, 1);
    one.size = 1;
    one.weight[0] = 1;
    SampleBatch all = SampleBatch.empty(one, rows.length);
    for (double[] row : rows) {
      one.response[0] = row[0];
      for (int j = 0; j < order; j++) {
        one.dense[j][0] = row[j + 1];
      }
      all.append(one, 0, 1, false, 0);
    }
    Sample sample = new Sample();
    sample.addAll(all, rows.length);
    return sample;
  }

  public static Sketch sketch(String family, double typicalMean, double[]... rows) {
    return Sketch.of(glm(family), typicalMean, sample(rows), rows[0].length - 1);
  }
}
