package io.subglm.predict;

import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.List;

/** How rows are scored: by one model, or each by the model of its group. */
public interface Scoring extends Serializable {
  /** The columns that a batch must begin with. */
  List<Column> columns();

  /** The names of the numbers that each row gets. */
  List<String> outputs();

  /** Where the first output is a class, the texts that its values 0, 1 and so on stand for. */
  default List<String> labels() {
    return List.of();
  }

  /** One task's scorer. */
  Scorer scorer();

  /** Scores batch after batch. One thread at a time may use it. */
  interface Scorer {
    /** The numbers by output and row, until the next call. NaN is empty. */
    double[][] predict(RowBatch batch);

    /** What has become of the rows so far. */
    PredictionTally tally();
  }
}
