package io.subglm.estimate;

import io.subglm.sampling.SampleBatch;
import io.subglm.table.RowTally;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a fit stands after a round. */
public final class RoundResult {
  public final Round round;
  public final Estimate estimate;
  public final RowTally tally;

  /** The rows in the pilot, its strata included. */
  public final int pilotRows;

  /** The rows that this round drew. */
  public final long sampledRows;

  public final Diagnosis diagnosis;

  /** A bounded, weighted part of the sample in the working columns, for plots. */
  public final List<SampleBatch> plotted;

  private final @Nullable Progress next;

  RoundResult(
      Progress progress,
      Estimate estimate,
      RowTally tally,
      long sampledRows,
      Diagnosis diagnosis,
      List<SampleBatch> plotted,
      @Nullable Progress next) {
    this.round = progress.round;
    this.estimate = estimate;
    this.tally = tally;
    this.pilotRows = progress.pilot.sample.size();
    this.sampledRows = sampledRows;
    this.diagnosis = diagnosis;
    this.plotted = plotted;
    this.next = next;
  }

  /** The plan for a further round; empty when the fit is over, converged or not. */
  public Optional<Progress> next() {
    return Optional.ofNullable(next);
  }
}
