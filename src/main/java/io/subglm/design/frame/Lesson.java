package io.subglm.design.frame;

import io.subglm.step.Mergeable;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.util.List;

/** What one scan of all rows gathers for the functions that learn knots, moments or ranges. */
public final class Lesson implements Mergeable<Lesson> {
  private static final long serialVersionUID = 1L;

  private final ModelFrame frame;

  Lesson(ModelFrame frame) {
    this.frame = frame;
  }

  /** What to ask a reader for. */
  public List<Column> columns() {
    return frame.columns();
  }

  public void accept(RowBatch batch) {}

  @Override
  public void combine(Lesson other) {}
}
