package io.subglm.predict;

import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Counts what became of the rows that a {@link Predictor} was given. */
public final class PredictionTally implements Serializable {
  private static final long serialVersionUID = 1L;

  public final RowTally rows;

  /** For a product, the tallies of its models, which count the rows that are read. */
  final List<PredictionTally> parts = new ArrayList<>();

  long predicted;
  long unseen;

  /** Rows whose η has no finite mean. */
  long undefined;

  /** Predictions that no response of the family could equal, such as a negative count. */
  long outOfRange;

  long withoutError;

  /** Rows whose absorbed levels lie in parts that no fitted row connects. */
  long unconnected;

  /** Rows of a group for which --by made no model. */
  long withoutModel;

  /** The rows in the held-out deviance. */
  long scored;

  double deviance;

  PredictionTally(long maxBadRows) {
    rows = new RowTally(maxBadRows);
  }

  /** Adds the counts of rows that come later in the table. */
  void combine(PredictionTally other) {
    rows.combine(other.rows);
    predicted += other.predicted;
    unseen += other.unseen;
    undefined += other.undefined;
    outOfRange += other.outOfRange;
    withoutError += other.withoutError;
    withoutModel += other.withoutModel;
    unconnected += other.unconnected;
    scored += other.scored;
    deviance += other.deviance;
  }
}
