package io.subglm.fit.sketch;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.sampling.importance.Criterion;
import java.io.Serializable;
import java.util.List;

/** All that is known of the rows which a scan has summed at an anchor, and no sample holds. */
public final class UndrawnRows implements Serializable {
  private static final long serialVersionUID = 1L;

  /** In the working columns. */
  public final double[] anchor;

  public final Metric metric;
  final UndrawnRowBound bound;

  /** The bound's distances and leverages are those in this metric. */
  public UndrawnRows(double[] anchor, Metric metric, UndrawnRowBound bound) {
    this.anchor = anchor;
    this.metric = metric;
    this.bound = bound;
  }

  /**
   * The way from the anchor to β. The sample, if leverage drew it, and the pilot may speak for the
   * others.
   */
  public Displacement at(
      BatchDerivatives derivatives,
      double[] beta,
      Criterion drawnBy,
      Sample sample,
      List<SampleBatch> pilot) {
    return new Displacement(
        this,
        derivatives,
        Vectors.minus(beta, anchor),
        drawnBy == Criterion.LEVERAGE ? sample.batches() : List.of(),
        pilot);
  }

  /** These rows and some more, which were measured at the same anchor. */
  public UndrawnRows and(UndrawnRowBound others) {
    UndrawnRowBound both = new UndrawnRowBound();
    both.combine(bound);
    both.combine(others);
    return new UndrawnRows(anchor, metric, both);
  }
}
