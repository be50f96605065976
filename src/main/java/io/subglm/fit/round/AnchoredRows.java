package io.subglm.fit.round;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.CellProducts;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.ExpandedRows;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.error.InputException;
import io.subglm.sampling.Draws;
import io.subglm.sampling.importance.Importances;
import io.subglm.sampling.pilot.LateRows;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns batches of the table into design rows, with their derivatives and importances at β0. */
public final class AnchoredRows {
  public final DesignBatch rows;
  public final BatchDerivatives derivatives;
  public final Importances importances = new Importances();

  /** Which rows have a level that the design lacks. Their other fields mean nothing. */
  public final boolean[] late = new boolean[RowBatch.CAPACITY];

  private final Draw draw;
  private final FrameReader reader;
  private final int[] factors;
  private final ExpandedRows expanded;
  private final @Nullable LateRows lateRows;
  private boolean anyLate;

  /** For a design that has all the levels of the table. */
  public AnchoredRows(Draw draw, RowTally tally) {
    this(draw, tally, null, 1);
  }

  /**
   * Rows with other levels than the design's go to {@code lateRows}. So many scans share the task's
   * memory.
   */
  public AnchoredRows(Draw draw, RowTally tally, @Nullable LateRows lateRows, int sharers) {
    this.draw = draw;
    this.lateRows = lateRows;
    Design design = draw.problem.design;
    reader =
        FrameReader.extending(design.frame(), draw.problem.options.glm, tally, design.levels());
    factors = design.frame().factors();
    rows = design.newBatch();
    expanded = new ExpandedRows(design.frame(), RowBatch.CAPACITY);
    derivatives = draw.problem.newDerivatives();
    if (derivatives.predictors.hasOneFormula()) {
      CellProducts.use(design, draw.problem.preconditioner, rows, sharers);
    }
  }

  /** Refills the fields, and returns the usable rows that they were made from. */
  public FrameBatch read(RowBatch batch) {
    FrameBatch usable = reader.read(batch);
    setLateRowsAside(batch, usable);
    draw.problem.design.fill(usable, draw.problem.preconditioner, rows, expanded);
    derivatives.evaluate(rows, draw.anchor.beta);
    draw.rule.measure().measure(rows, derivatives, importances);
    return usable;
  }

  /** The usable rows of the latest batch. */
  public FrameBatch usable() {
    return reader.rows();
  }

  /** Whether the latest batch has a {@link #late} row. */
  public boolean hasLate() {
    return anyLate;
  }

  /** Completes any sums over the rows. Call it once, after the last batch. */
  void finish() {
    CellProducts.finish(rows);
    if (lateRows != null) {
      lateRows.finish(reader);
    }
  }

  private void setLateRowsAside(RowBatch batch, FrameBatch usable) {
    if (anyLate) {
      Arrays.fill(late, false);
      anyLate = false;
    }
    for (int factor : factors) {
      int known = draw.problem.design.levelsOf(factor).size();
      for (int i = reader.levels(factor).size() > known ? 0 : usable.size; i < usable.size; i++) {
        if (usable.codes[factor][i] >= known) {
          late[i] = true;
          anyLate = true;
        }
      }
    }
    if (!anyLate) {
      return;
    } else if (lateRows == null) {
      throw new InputException(
          batch.origin().relativeName()
              + " has a level that the pilot did not see: the input changed during the fit");
    }
    Draws draws = draw.drawsFor(batch);
    for (int i = 0; i < usable.size; i++) {
      if (late[i]) {
        lateRows.add(reader, i, draws.at(batch.positions[usable.sourceRows[i]]));
        for (int factor : factors) {
          usable.codes[factor][i] = 0;
        }
      }
    }
  }
}
