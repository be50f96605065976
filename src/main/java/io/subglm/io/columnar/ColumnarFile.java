package io.subglm.io.columnar;

import io.subglm.table.RowFilter;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** A Parquet or ORC file whose footer has been read. Any exception may mean that it is damaged. */
public interface ColumnarFile extends Closeable {
  /** The top-level columns. */
  List<String> names();

  CellType type(int column);

  /** The number by which a table knows the column through its renamings, or -1. */
  int fieldId(int column);

  /** The least and greatest value of a STRING column, where the footer has them. */
  List<String> extremes(int column);

  /** Whether the footer shows that the column has a value that is neither null nor NaN. */
  boolean showsValues(int column);

  /** The columns that the writer has marked as the names of the rows. */
  default List<String> rowNames() {
    return List.of();
  }

  long rowCount();

  /** Limits reading to some columns, and to the row groups or stripes that a byte range owns. */
  void select(List<Integer> columns, long start, long end) throws IOException;

  /**
   * After {@link #select}: lets it pass over the rows outside these stretches, without counting
   * them.
   */
  default void restrictTo(RowFilter.Positions positions) {}

  /** Decodes up to {@code RowBatch.CAPACITY} more rows and returns how many; 0 at the end. */
  int advance() throws IOException;

  /** The number in the file, from 0, of the first row that was just decoded. */
  long firstRow();

  /** The rows just decoded, by the column's place in the selection. */
  Cells cells(int selected);
}
