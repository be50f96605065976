package io.subglm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.io.columnar.CellParser;
import io.subglm.io.columnar.CellType;
import io.subglm.io.columnar.ColumnarRows;
import io.subglm.io.compression.Compression;
import io.subglm.io.file.FileRows;
import io.subglm.io.file.OpenFile;
import io.subglm.io.file.ReadPlan;
import io.subglm.io.snapshot.DeclaredColumn;
import io.subglm.io.snapshot.DeletionReader;
import io.subglm.io.text.TextFile;
import io.subglm.io.text.TextRows;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import io.subglm.table.convert.ByteWords;
import io.subglm.table.convert.ColumnFiller;
import io.subglm.table.convert.DecimalMark;
import io.subglm.table.text.Layout;
import io.subglm.table.text.LayoutFinder;
import io.subglm.table.text.LineBuffer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** Reads pieces one after another, whatever their formats, and adds the partition columns. */
final class PieceReader implements RowSource {
  /** The configuration key for the bytes of text that are read at a time. */
  static final String BUFFER_KEY = "subglm.input.buffer-size";

  private final Configuration conf;
  private final ReadPlan plan;
  private final Schemas schemas;
  private final DeletionReader deletions;
  private final List<Piece> pieces;
  private final List<ColumnFiller> fillers;

  /** About the current file. */
  private final List<String> cautions = new ArrayList<>();

  /** The values that hold for all rows of the current file, as padded UTF-8. */
  private final Map<ColumnFiller, byte @Nullable []> constants = new LinkedHashMap<>();

  private final LayoutFinder finder;
  private final LineBuffer buffer;
  private final long totalBytes;
  private long finishedBytes;
  private int current;
  private @Nullable OpenFile open;
  private @Nullable FileRows rows;

  PieceReader(Configuration conf, ReadPlan plan, Schemas schemas, List<Piece> pieces) {
    this.schemas = schemas;
    deletions = new DeletionReader(conf, file -> FileFormat.openColumnar(conf, file));
    this.conf = conf;
    this.plan = plan;
    this.pieces = pieces;
    fillers = plan.fillers();
    finder = new LayoutFinder(plan.options);
    buffer = new LineBuffer(Math.max(1, conf.getInt(BUFFER_KEY, 1 << 17)));
    long bytes = 0;
    for (Piece piece : pieces) {
      bytes += piece.length();
    }
    totalBytes = bytes;
  }

  @Override
  public boolean next(RowBatch batch) throws IOException {
    for (; current < pieces.size(); current++) {
      if (open == null) {
        begin(pieces.get(current));
      }
      if (rows != null && fill(rows, batch)) {
        return true;
      }
      close();
      finishedBytes += pieces.get(current).length();
    }
    return false;
  }

  /** The share of the bytes that has been read. */
  float progress() {
    long done = finishedBytes;
    OpenFile reading = open;
    if (reading != null) {
      Piece piece = pieces.get(current);
      done += Math.max(0, Math.min(piece.end, reading.reached()) - piece.start);
    }
    return totalBytes == 0 ? 1 : (float) done / totalBytes;
  }

  private void begin(Piece piece) throws IOException {
    open = new OpenFile(conf, piece.file);
    InputFile file = piece.file;
    FileFormat format = schemas.formatOf(file, open);
    cautions.clear();
    open.verifyChecksums(!format.isColumnar()).ifPresent(cautions::add);
    if (format.isColumnar()) {
      ColumnarRows columnar =
          format.rows(
              conf,
              open,
              piece.start,
              piece.end,
              plan.options,
              stored -> schemas.declare(file, stored));
      rows = columnar;
      if (file.entry != null && !file.entry.deletions.isEmpty()) {
        columnar.leaveOut(deletions.deletedIn(file, file.entry, piece.start, piece.end));
      }
    } else {
      Compression compression = Compression.of(open);
      if (piece.start > 0 && !compression.isSplittable()) {
        return;
      }
      TextFile text = new TextFile(conf, open, compression, plan.options);
      Layout layout = text.layout(file.layoutOr(finder));
      if (layout == null) {
        text.close();
        return;
      }
      rows = new TextRows(conf, text, layout, piece.start, piece.end, plan, buffer);
    }
    rows.select(takeConstants(file, rows.names()), plan.marks);
    cautions.addAll(rows.cautions());
    if (plan.filter != null) {
      rows.restrictTo(plan.filter.positionsOf(rows.origin()));
    }
  }

  /** Sets the columns that come from the file's table or its folders, and returns the others. */
  private List<ColumnFiller> takeConstants(InputFile file, List<String> ownNames) {
    constants.clear();
    Map<String, String> partitions = file.partitions();
    List<String> keys = new ArrayList<>(partitions.keySet());
    List<ColumnFiller> others = new ArrayList<>();
    for (ColumnFiller filler : fillers) {
      String name = filler.column().name();
      DeclaredColumn declared = schemas.column(file, name);
      if (declared != null && !ownNames.contains(declared.name)) {
        setConstant(filler, valueOf(declared, file), DecimalMark.POINT);
      } else if (ColumnNames.fits(keys, name).isEmpty()
          || !ColumnNames.fits(ownNames, name).isEmpty()) {
        others.add(filler);
      } else {
        String value =
            requireNonNull(partitions.get(keys.get(ColumnNames.indexOf(keys, name, file.shown()))));
        setConstant(filler, value.isEmpty() ? null : value, plan.marks.get(filler.index()));
      }
    }
    return others;
  }

  /** Of a partition column, or one that was added after the file was written. */
  private @Nullable String valueOf(DeclaredColumn column, InputFile file) {
    CellType type = column.type;
    if (type.kind == CellType.Kind.UNUSABLE) {
      throw new InputException(column.objection());
    }
    String text =
        requireNonNull(file.entry).partition.getOrDefault(column.name, column.initialValue);
    return text != null && type.dependsOnOptions()
        ? type.under(plan.options, column.name).text(CellParser.stored(type, text))
        : text;
  }

  private void setConstant(ColumnFiller filler, @Nullable String value, DecimalMark mark) {
    constants.put(filler, value == null ? null : ByteWords.padded(value.getBytes(UTF_8)));
    filler.startFile(UTF_8, mark, true);
  }

  private boolean fill(FileRows source, RowBatch batch) throws IOException {
    batch.begin(source.origin());
    for (ColumnFiller filler : fillers) {
      filler.begin(batch);
    }
    if (!source.fill(batch)) {
      return false;
    }
    batch.cautions.addAll(cautions);
    for (Map.Entry<ColumnFiller, byte @Nullable []> constant : constants.entrySet()) {
      repeat(constant.getKey(), constant.getValue(), batch);
    }
    for (ColumnFiller filler : fillers) {
      filler.finish(batch);
    }
    batch.allowGrids();
    return true;
  }

  private static void repeat(ColumnFiller filler, byte @Nullable [] value, RowBatch batch) {
    int length = value == null ? 0 : value.length - ByteWords.PADDING;
    if (value == null) {
      filler.putMissing(batch, 0);
    } else if (!filler.put(value, 0, length, batch, 0)) {
      for (int row = 0; row < batch.size(); row++) {
        filler.refuse(value, 0, length, batch, row);
      }
    }
    int j = filler.index();
    if (filler.column().type() == ColumnType.TEXT) {
      Arrays.fill(batch.codes[j], batch.codes[j][0]);
    } else if (filler.column().type() == ColumnType.RAW) {
      Arrays.fill(batch.raw[j], batch.raw[j][0]);
      Arrays.fill(batch.rawNulls[j], batch.rawNulls[j][0]);
    } else {
      Arrays.fill(batch.numbers[j], batch.numbers[j][0]);
    }
  }

  /** Closes the current file. */
  @Override
  public void close() throws IOException {
    try (OpenFile file = open) {
      open = null;
      if (file != null && rows != null) {
        rows.close();
      }
    } finally {
      rows = null;
    }
  }
}
