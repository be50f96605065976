package io.subglm.io.orc;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.io.columnar.CellType;
import io.subglm.io.columnar.CellType.Kind;
import io.subglm.io.columnar.Cells;
import io.subglm.io.columnar.ColumnarFile;
import io.subglm.io.file.OpenFile;
import io.subglm.table.RowBatch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.orc.ColumnStatistics;
import org.apache.orc.OrcFile;
import org.apache.orc.Reader;
import org.apache.orc.RecordReader;
import org.apache.orc.StringColumnStatistics;
import org.apache.orc.TypeDescription;
import org.apache.orc.storage.ql.exec.vector.BytesColumnVector;
import org.apache.orc.storage.ql.exec.vector.ColumnVector;
import org.apache.orc.storage.ql.exec.vector.DecimalColumnVector;
import org.apache.orc.storage.ql.exec.vector.DoubleColumnVector;
import org.apache.orc.storage.ql.exec.vector.LongColumnVector;
import org.apache.orc.storage.ql.exec.vector.TimestampColumnVector;
import org.apache.orc.storage.ql.exec.vector.VectorizedRowBatch;
import org.jspecify.annotations.Nullable;

/** Reads the flat columns of an ORC file through ORC's own vectorised reader. */
public final class OrcFileReader implements ColumnarFile {
  private final Reader reader;
  private final TypeDescription schema;
  private final List<Cells> cells = new ArrayList<>();
  private List<Integer> selected = List.of();
  private @Nullable RecordReader records;
  private @Nullable VectorizedRowBatch vectors;
  private long firstRow;

  private OrcFileReader(Reader reader) {
    this.reader = reader;
    schema = reader.getSchema();
  }

  public static ColumnarFile open(Configuration conf, OpenFile open) throws IOException {
    Path path = new Path(open.file.path());
    Reader reader =
        OrcFile.createReader(
            path,
            OrcFile.readerOptions(conf)
                .filesystem(new OneFileSystem(path.getFileSystem(conf), open))
                .maxLength(open.file.length())
                .useUTCTimestamp(true)
                .convertToProlepticGregorian(true));
    if (reader.getSchema().getCategory() != TypeDescription.Category.STRUCT) {
      throw new InputException(open.file.shown() + " has no named columns");
    }
    return new OrcFileReader(reader);
  }

  @Override
  public List<String> names() {
    return schema.getFieldNames();
  }

  @Override
  public CellType type(int column) {
    TypeDescription type = schema.getChildren().get(column);
    switch (type.getCategory()) {
      case BOOLEAN:
        return CellType.of(Kind.BOOLEAN);
      case BYTE:
      case SHORT:
      case INT:
      case LONG:
        return CellType.of(Kind.INTEGER);
      case FLOAT:
      case DOUBLE:
        return CellType.of(Kind.DOUBLE);
      case DECIMAL:
        return new CellType(Kind.DECIMAL, type.getScale());
      case STRING:
      case CHAR:
      case VARCHAR:
        return CellType.of(Kind.STRING);
      case DATE:
        return CellType.of(Kind.DATE);
      case TIMESTAMP:
      case TIMESTAMP_INSTANT:
        return new CellType(Kind.TIMESTAMP, 6);
      default:
        return CellType.of(Kind.UNSUPPORTED);
    }
  }

  @Override
  public List<String> extremes(int column) {
    ColumnStatistics[] all = reader.getStatistics();
    int id = schema.getChildren().get(column).getId();
    if (id < all.length && all[id] instanceof StringColumnStatistics) {
      StringColumnStatistics strings = (StringColumnStatistics) all[id];
      if (strings.getMinimum() != null && strings.getMaximum() != null) {
        return List.of(strings.getMinimum(), strings.getMaximum());
      }
    }
    return List.of();
  }

  @Override
  public long rowCount() {
    return reader.getNumberOfRows();
  }

  @Override
  public void select(List<Integer> columns, long start, long end) throws IOException {
    selected = columns;
    vectors =
        schema.createRowBatch(TypeDescription.RowBatchVersion.USE_DECIMAL64, RowBatch.CAPACITY);
    boolean[] included = new boolean[schema.getMaximumId() + 1];
    included[0] = true;
    for (int column : columns) {
      included[schema.getChildren().get(column).getId()] = true;
      ColumnVector vector = vectors.cols[column];
      cells.add(
          new Cells(
              RowBatch.CAPACITY,
              vector instanceof BytesColumnVector || vector instanceof DecimalColumnVector));
    }
    records =
        reader.rows(
            reader.options().include(included).range(start, end - start).skipCorruptRecords(false));
  }

  @Override
  public int advance() throws IOException {
    VectorizedRowBatch batch = requireNonNull(vectors);
    firstRow = requireNonNull(records).getRowNumber();
    if (!records.nextBatch(batch)) {
      return 0;
    }
    for (int i = 0; i < selected.size(); i++) {
      copy(batch.cols[selected.get(i)], batch.size, cells.get(i));
    }
    return batch.size;
  }

  private static void copy(ColumnVector vector, int count, Cells into) {
    // A repeating vector has its one value at index 0.
    int mask = vector.isRepeating ? 0 : -1;
    into.hasNulls = !vector.noNulls;
    for (int i = 0; i < count && into.hasNulls; i++) {
      into.nulls[i] = vector.isNull[i & mask];
    }
    if (vector instanceof LongColumnVector) {
      long[] longs = ((LongColumnVector) vector).vector;
      for (int i = 0; i < count; i++) {
        into.longs[i] = longs[i & mask];
      }
    } else if (vector instanceof DoubleColumnVector) {
      double[] doubles = ((DoubleColumnVector) vector).vector;
      for (int i = 0; i < count; i++) {
        into.longs[i] = Double.doubleToRawLongBits(doubles[i & mask]);
      }
    } else {
      for (int i = 0; i < count; i++) {
        if (!into.isNull(i)) {
          copyOne(vector, i & mask, into, i);
        }
      }
    }
  }

  private static void copyOne(ColumnVector vector, int index, Cells into, int row) {
    if (vector instanceof BytesColumnVector) {
      BytesColumnVector strings = (BytesColumnVector) vector;
      into.data[row] = strings.length[index] == 0 ? new byte[0] : strings.vector[index];
      into.from[row] = strings.length[index] == 0 ? 0 : strings.start[index];
      into.to[row] = into.from[row] + strings.length[index];
    } else if (vector instanceof DecimalColumnVector) {
      DecimalColumnVector decimals = (DecimalColumnVector) vector;
      into.data[row] =
          decimals.vector[index].getHiveDecimal().bigIntegerBytesScaled(decimals.scale);
      into.to[row] = into.data[row].length;
    } else {
      TimestampColumnVector times = (TimestampColumnVector) vector;
      into.longs[row] =
          Math.floorDiv(times.time[index], 1000L) * 1_000_000 + times.nanos[index] / 1000;
    }
  }

  @Override
  public long firstRow() {
    return firstRow;
  }

  @Override
  public Cells cells(int place) {
    return cells.get(place);
  }

  @Override
  public void close() throws IOException {
    if (records != null) {
      records.close();
    }
    reader.close();
  }
}
