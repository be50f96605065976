package io.subglm.io.file;

import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import io.subglm.table.RowOrigin;
import io.subglm.table.convert.ColumnFiller;
import io.subglm.table.convert.DecimalMark;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** The rows of one piece, in one format. */
public interface FileRows extends Closeable {
  /** The file's own columns. */
  List<String> names();

  /** Names the places of this file's rows. */
  RowOrigin origin();

  /** After {@link #select}: what the user should know about the way in which this file is read. */
  List<String> cautions();

  /**
   * Comes once, before the first batch. Each filler takes the column of its name, and the mark at
   * its index.
   */
  void select(List<ColumnFiller> fillers, List<DecimalMark> marks) throws IOException;

  /** After {@link #select}: converts only the rows at these positions, and counts the others. */
  void restrictTo(RowFilter.Positions positions);

  /** Fills and ends a batch that has been begun. False where there were no more rows. */
  boolean fill(RowBatch batch) throws IOException;
}
