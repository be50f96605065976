package io.subglm.io;

import static java.util.Objects.requireNonNull;

import io.subglm.table.ColumnFiller;
import io.subglm.table.ColumnNames;
import io.subglm.table.CsvScanner;
import io.subglm.table.DecimalMark;
import io.subglm.table.Layout;
import io.subglm.table.LineBuffer;
import io.subglm.table.RowBatch;
import io.subglm.table.Survey;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.LongPredicate;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** The rows of a piece of a text file. A file that cannot be cut belongs to its first piece. */
final class TextRows implements FileRows {
  private final Configuration conf;
  private final TextFile text;
  private final Layout layout;
  private final Piece piece;
  private final ReadPlan plan;
  private final FileOrigin origin;
  private final LineBuffer buffer;
  private @Nullable CsvScanner scanner;
  private @Nullable Bzip2Sections sections;

  TextRows(
      Configuration conf,
      TextFile text,
      Layout layout,
      Piece piece,
      ReadPlan plan,
      FileOrigin origin,
      LineBuffer buffer) {
    this.conf = conf;
    this.text = text;
    this.layout = layout;
    this.piece = piece;
    this.plan = plan;
    this.origin = origin;
    this.buffer = buffer;
  }

  @Override
  public List<String> names() {
    return layout.names();
  }

  @Override
  public void select(List<ColumnFiller> fillers, List<DecimalMark> marks) throws IOException {
    // A file with another separator was saved elsewhere, perhaps with another decimal mark.
    Survey own = layout.separator() == plan.separator ? null : surveyOwnHead();
    for (ColumnFiller filler : fillers) {
      DecimalMark mark = marks.get(filler.index());
      if (own != null) {
        mark =
            own.profile(ColumnNames.indexOf(names(), filler.column().name(), piece.file.shown()))
                .mark();
      }
      filler.startFile(layout.charset(), mark, false);
    }
    boolean multiline = plan.multiline || layout.showsMultiline();
    scanner = new CsvScanner(buffer, layout, multiline, fillers, origin, piece.file.shown());
    int dataStart = layout.dataStart();
    boolean cuttable = !multiline && !text.isTranscoded();
    if (cuttable && text.format == FileFormat.BZIP2 && dataStart <= text.firstBlockSize()) {
      origin.useBlockPositions();
      sections = new Bzip2Sections(text.open, piece, dataStart);
      scanner.start(InputStream.nullInputStream(), 0);
    } else if (!cuttable || text.format != FileFormat.PLAIN) {
      scanner.start(
          piece.start == 0 ? text.from(dataStart) : InputStream.nullInputStream(), dataStart);
    } else if (piece.start <= dataStart) {
      scanner.start(new LineRange(text.from(dataStart), dataStart, piece.end), dataStart);
    } else {
      long first = LineRange.firstLine(text.open, piece.start, piece.end);
      scanner.start(new LineRange(text.open.from(first), first, piece.end), first);
    }
  }

  private Survey surveyOwnHead() throws IOException {
    Survey survey = new Survey(names(), plan.options);
    try (OpenFile open = new OpenFile(conf, piece.file);
        TextFile again = new TextFile(conf, open, text.format, plan.options)) {
      survey.read(again.from(layout.dataStart()), layout, origin);
    }
    return survey;
  }

  @Override
  public void restrictTo(LongPredicate positions) {
    requireNonNull(scanner).restrictTo(positions);
  }

  @Override
  public boolean fill(RowBatch batch) throws IOException {
    while (!requireNonNull(scanner).fill(batch)) {
      if (sections == null || !sections.startNext(scanner)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
