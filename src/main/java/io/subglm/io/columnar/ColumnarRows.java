package io.subglm.io.columnar;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.error.InputException;
import io.subglm.io.file.FileRows;
import io.subglm.io.file.OpenFile;
import io.subglm.table.ColumnNames;
import io.subglm.table.RowBatch;
import io.subglm.table.RowOrigin;
import io.subglm.table.convert.ColumnFiller;
import io.subglm.table.convert.ColumnProfile;
import io.subglm.table.convert.DecimalMark;
import io.subglm.table.convert.TextOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The rows of a piece of a Parquet or ORC file. A row's position is its number in the file. */
public final class ColumnarRows implements FileRows, RowOrigin {
  private final OpenFile open;
  private final String formatName;
  private final ColumnarFile source;
  private final long start;
  private final long end;
  private final List<String> names;
  private final List<CellCopier> copiers = new ArrayList<>();

  /** By copier: its column's place in the selection. */
  private final List<Integer> places = new ArrayList<>();

  private final int[] indexes = new int[RowBatch.CAPACITY];

  private @Nullable LongPredicate wanted;

  public ColumnarRows(
      OpenFile open,
      String formatName,
      ColumnarFile source,
      long start,
      long end,
      TextOptions options) {
    this.open = open;
    this.formatName = formatName;
    this.source = source;
    this.start = start;
    this.end = end;
    // Old versions of Hive kept the names in the metastore alone.
    boolean unnamed =
        source.names().contains("_col0") && options.columns().size() == source.names().size();
    names = unnamed ? options.columns() : source.names();
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public RowOrigin origin() {
    return this;
  }

  @Override
  public String relativeName() {
    return open.file.relativeName();
  }

  @Override
  public String describe(long position) {
    return open.file.shown() + ", row " + (position + 1);
  }

  public long rowCount() {
    return source.rowCount();
  }

  public ColumnProfile profile(int column, TextOptions options) {
    CellType type = source.type(column);
    if (type.kind == CellType.Kind.UNSUPPORTED) {
      return ColumnProfile.unusable(unsupported(column));
    }
    return type.kind == CellType.Kind.STRING
        ? ColumnProfile.ofStrings(names.get(column), source.extremes(column), options)
        : ColumnProfile.of(type.columnType());
  }

  @Override
  public void select(List<ColumnFiller> fillers, List<DecimalMark> marks) throws IOException {
    List<Integer> columns = new ArrayList<>();
    for (ColumnFiller filler : fillers) {
      int column = ColumnNames.indexOf(names, filler.column().name(), open.file.shown());
      CellType type = source.type(column);
      if (type.kind == CellType.Kind.UNSUPPORTED) {
        throw new InputException(unsupported(column));
      }
      if (!columns.contains(column)) {
        columns.add(column);
      }
      boolean strings = type.kind == CellType.Kind.STRING;
      filler.startFile(UTF_8, strings ? marks.get(filler.index()) : DecimalMark.POINT, true);
      places.add(columns.indexOf(column));
      copiers.add(new CellCopier(type, filler));
    }
    try {
      source.select(columns, start, end);
    } catch (IOException | RuntimeException e) {
      throw open.damaged(formatName, e);
    }
  }

  @Override
  public void restrictTo(LongPredicate positions) {
    wanted = positions;
  }

  @Override
  public boolean fill(RowBatch batch) throws IOException {
    try {
      int decoded = source.advance();
      int count = choose(source.firstRow(), decoded, batch.positions);
      for (int j = 0; j < copiers.size() && count > 0; j++) {
        copiers.get(j).copy(source.cells(places.get(j)), indexes, count, batch);
      }
      batch.end(count, decoded - count);
      return decoded > 0;
    } catch (IOException | RuntimeException e) {
      throw open.damaged(formatName, e);
    }
  }

  private int choose(long first, int decoded, long[] positions) {
    LongPredicate test = wanted;
    int count = 0;
    for (int i = 0; i < decoded; i++) {
      if (test == null || test.test(first + i)) {
        indexes[count] = i;
        positions[count++] = first + i;
      }
    }
    return count;
  }

  private String unsupported(int column) {
    return String.format(
        "column '%s' of %s is nested or binary; only numbers, booleans, text, dates and timestamps"
            + " can be used",
        names.get(column), open.file.shown());
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
