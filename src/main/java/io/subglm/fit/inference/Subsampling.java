package io.subglm.fit.inference;

import io.subglm.fit.sketch.SamplingError;
import io.subglm.linalg.Symmetric;
import java.io.Serializable;
import java.util.Set;

/** What an estimate owes to its sample. */
public final class Subsampling implements Serializable {
  private static final long serialVersionUID = 1L;

  /** That of the estimated full-data sums. */
  final SamplingError error;

  /** Of the distance from the fit to all rows, in the working columns. */
  public final Symmetric covariance;

  private final Set<BlockFit.Status> statuses;

  Subsampling(Set<BlockFit.Status> statuses, SamplingError error, Symmetric covariance) {
    this.statuses = statuses;
    this.error = error;
    this.covariance = covariance;
  }

  /** Whether the fit of any block has ended so. */
  public boolean has(BlockFit.Status status) {
    return statuses.contains(status);
  }
}
