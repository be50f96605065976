package io.subglm.step;

import io.subglm.table.Column;
import io.subglm.table.RowFilter;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The part of a {@link Step} that runs beside the data, once for each split of the table. */
public interface Scan extends Serializable {
  /** For progress lines and job names, as in "subsample 2". */
  String name();

  /** The columns that a batch begins with. */
  List<Column> columns();

  /** The rows that are worth converting; null for all. */
  default @Nullable RowFilter filter() {
    return null;
  }

  /** Whether it needs this file of the table. Its collector passes over the rows of any other. */
  default boolean reads(String relativeName) {
    return true;
  }

  /** For the user, before it runs; see {@link Step#reason}. */
  default String notice() {
    return "";
  }

  /** Whether it only prepares the first round, as a pilot does. */
  default boolean precedesRounds() {
    return false;
  }

  /** A generous estimate of the step's heap, where this many tasks share one. Zero if not known. */
  default long heapNeeded(int tasks) {
    return 0;
  }

  /** Begins one task. Only a scan that has {@link #blocks} uses the outbox. */
  Collector collector(Outbox outbox);

  /** The workers between the tasks and the conclusion, if there are any. */
  default Optional<Blocks> blocks() {
    return Optional.empty();
  }
}
