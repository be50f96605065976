package io.subglm.step;

import io.subglm.table.RowBatch;
import java.util.function.Consumer;

/** One task's work on its rows. */
public interface Collector {
  /** The batch is refilled after the call. */
  void accept(RowBatch batch);

  /** The task's summary, for every block or else for the conclusion. Call it once, at the end. */
  Mergeable<?> finish();

  /** The collector whose work is to add each batch to a summary. */
  static Collector of(Consumer<RowBatch> add, Mergeable<?> summary) {
    return new Collector() {
      @Override
      public void accept(RowBatch batch) {
        add.accept(batch);
      }

      @Override
      public Mergeable<?> finish() {
        return summary;
      }
    };
  }
}
