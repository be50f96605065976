package io.subglm.io.columnar;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.error.InputException;
import io.subglm.io.file.FileRows;
import io.subglm.io.file.OpenFile;
import io.subglm.settings.Words;
import io.subglm.table.Column;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import io.subglm.table.RowOrigin;
import io.subglm.table.Texts;
import io.subglm.table.convert.ColumnFiller;
import io.subglm.table.convert.ColumnProfile;
import io.subglm.table.convert.DecimalMark;
import io.subglm.table.convert.TextOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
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
  private final TextOptions options;
  private final List<String> names;
  private final List<String> cautions = new ArrayList<>();
  private final List<CellCopier> copiers = new ArrayList<>();

  /** By copier: its column's place in the selection. */
  private final List<Integer> places = new ArrayList<>();

  private final int[] indexes = new int[RowBatch.CAPACITY];

  private @Nullable LongPredicate wanted;
  private BitSet deleted = new BitSet();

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
    this.options = options;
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

  public CellType type(int column) {
    return source.type(column);
  }

  /** Leaves out the rows at these positions, as if the file did not have them. */
  public void leaveOut(BitSet positions) {
    deleted = positions;
  }

  public long rowCount() {
    return source.rowCount();
  }

  @Override
  public List<String> cautions() {
    return cautions;
  }

  /** The columns that the writer has marked as the names of the rows. */
  public List<String> rowNames() {
    return source.rowNames();
  }

  /** What the footer says of a column. It is provisional where that shows no value. */
  public ColumnProfile profile(int column) throws IOException {
    try {
      ColumnProfile profile = declaredProfile(column);
      boolean shown = source.showsValues(column);
      if (source.type(column).kind == CellType.Kind.STRING) {
        shown = !source.extremes(column).stream().allMatch(options::isMissingNumber);
      }
      return shown ? profile : profile.provisional();
    } catch (RuntimeException e) {
      throw open.damaged(formatName, e);
    }
  }

  /** The profile, or null where the column has no value. It may use up the rows. */
  public @Nullable ColumnProfile profileIfFilled(int column) throws IOException {
    ColumnProfile profile = profile(column);
    if (!profile.isProvisional() || source.type(column).kind == CellType.Kind.UNUSABLE) {
      return profile;
    }
    Column asText = new Column(names.get(column), ColumnType.RAW);
    select(List.of(new ColumnFiller(0, asText, options)), List.of(DecimalMark.POINT));
    RowBatch batch = new RowBatch(List.of(asText));
    for (batch.begin(this); fill(batch); batch.begin(this)) {
      for (int row = 0; row < batch.size(); row++) {
        if (!options.isMissingNumber(batch.raw[0][row])) {
          return profile;
        }
      }
    }
    return null;
  }

  private ColumnProfile declaredProfile(int column) {
    CellType type = source.type(column);
    if (type.kind == CellType.Kind.UNUSABLE) {
      return ColumnProfile.unusable(unusable(column));
    }

    return type.kind == CellType.Kind.STRING
        ? ColumnProfile.ofStrings(names.get(column), source.extremes(column), options)
        : type.profile();
  }

  @Override
  public void select(List<ColumnFiller> fillers, List<DecimalMark> marks) throws IOException {
    List<Integer> columns = new ArrayList<>();
    for (ColumnFiller filler : fillers) {
      int column = ColumnNames.indexOf(names, filler.column().name(), open.file.shown());
      String name = filler.column().name();
      CellType type = source.type(column).under(options, name);
      if (type.kind == CellType.Kind.UNUSABLE) {
        throw new InputException(unusable(column));
      }
      if (type.timeUnit != null && options.timeUnit(name) == null) {
        cautions.add(
            "Column '"
                + name
                + "' is a time of day in "
                + Words.of(type.timeUnit)
                + " in only some files. --time-units names the unit that the others have.");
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
  public void restrictTo(RowFilter.Positions positions) {
    wanted = positions;
    source.restrictTo(positions);
  }

  @Override
  public boolean fill(RowBatch batch) throws IOException {
    try {
      int decoded;
      int live;
      do {
        decoded = source.advance();
        live = findLive(source.firstRow(), decoded);
      } while (live == 0 && decoded > 0);
      int count = choose(source.firstRow(), live, batch.positions);
      for (int j = 0; j < copiers.size() && count > 0; j++) {
        copiers.get(j).copy(source.cells(places.get(j)), indexes, count, batch);
      }
      batch.end(count, live - count);
      return decoded > 0;
    } catch (IOException | RuntimeException e) {
      throw open.damaged(formatName, e);
    }
  }

  /** Puts the indexes of the decoded rows that are not deleted into {@link #indexes}. */
  private int findLive(long first, int decoded) {
    if (first >= deleted.length()) {
      System.arraycopy(RowBatch.EVERY_ROW, 0, indexes, 0, decoded);
      return decoded;
    }
    int live = 0;
    for (int i = 0; i < decoded; i++) {
      int next = first + i < deleted.length() ? deleted.nextSetBit((int) first + i) : -1;
      for (long stop = next < 0 ? decoded : Math.min(decoded, next - first); i < stop; i++) {
        indexes[live++] = i;
      }
    }
    return live;
  }

  private int choose(long first, int live, long[] positions) {
    LongPredicate test = wanted;
    int count = 0;
    for (int k = 0; k < live; k++) {
      int i = indexes[k];
      if (test == null || test.test(first + i)) {
        indexes[count] = i;
        positions[count++] = first + i;
      }
    }
    return count;
  }

  private String unusable(int column) {
    return "column "
        + Texts.show(names.get(column))
        + " of "
        + open.file.shown()
        + " "
        + source.type(column).objection;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
