package io.subglm.fit.round;

import static java.util.Objects.requireNonNull;

import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SampleLimits;
import io.subglm.fit.sketch.Sketch;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the last round of a fit has counted and drawn. Immutable. */
public final class LastRound implements Serializable {
  private static final long serialVersionUID = 1L;

  public final FitResult.Kind kind;

  /** From 1. */
  public final int number;

  public final int blocks;

  /** The rows in the pilot, its strata included. */
  public final int pilotRows;

  final ScanTotals scan;

  /** A bounded, weighted part of the sample in the working columns. It is empty beside a sketch. */
  public final List<SampleBatch> rowsForPlots;

  private final @Nullable Round round;
  private final @Nullable Sketch sketch;
  private final @Nullable Pilot pilot;

  /** That of a fit with absorbed effects. */
  public LastRound(int number, int blocks, ScanTotals scan) {
    kind = FitResult.Kind.ABSORBED;
    this.number = number;
    this.blocks = blocks;
    this.scan = scan;
    pilotRows = 0;
    rowsForPlots = List.of();
    round = null;
    sketch = null;
    pilot = null;
  }

  LastRound(
      FitResult.Kind kind,
      Round round,
      ScanTotals scan,
      int pilotRows,
      Sample rowsForPlots,
      @Nullable Sketch sketch,
      @Nullable Pilot pilot) {
    this.kind = kind;
    this.round = round;
    this.scan = scan;
    this.pilotRows = pilotRows;
    this.rowsForPlots = rowsForPlots.batches();
    this.sketch = sketch;
    this.pilot = pilot;
    number = round.draw.number;
    blocks = round.draw.blocks;
  }

  public long sampledRows() {
    return scan.drawn;
  }

  /** Its scan, which can draw the same rows again. A fit with absorbed effects has none. */
  public Round round() {
    return requireNonNull(round, "no rows were drawn");
  }

  /** Only where the problem {@link Problem#keepsSketch}, and until the further fits are done. */
  public Sketch sketch() {
    return requireNonNull(sketch, "no sketch was kept");
  }

  /** Only while λ is being chosen, after which further rounds may be due. */
  public Pilot pilot() {
    return requireNonNull(pilot, "no pilot was kept");
  }

  LastRound withoutSketch() {
    return sketch == null
        ? this
        : new LastRound(
            kind,
            round(),
            scan,
            pilotRows,
            sketch.sample().thinned(SampleLimits.PLOTTED_ROWS),
            null,
            null);
  }
}
