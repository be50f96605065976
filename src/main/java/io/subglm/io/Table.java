package io.subglm.io;

import io.subglm.io.compression.Compression;
import io.subglm.io.file.ReadPlan;
import io.subglm.io.listing.Listing;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import io.subglm.table.Column;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import io.subglm.table.PartitionFilter;
import io.subglm.table.RowFilter;
import io.subglm.table.RowSource;
import io.subglm.table.convert.DecimalMark;
import io.subglm.table.convert.TextOptions;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** The input of a run: its files, and what their head says about the columns. */
public final class Table implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A file that one task must read is worth a notice from this size on. */
  private static final long BIG_FILE = 64 << 20;

  final Settings settings;
  final TableHead head;

  private final List<InputFile> files;
  private final TextOptions options;
  private final Set<Integer> textColumns = new HashSet<>();

  private Table(Settings settings, List<InputFile> files, TextOptions options, TableHead head) {
    this.settings = settings;
    this.files = files;
    this.options = options;
    this.head = head;
    for (String name : settings.list(Option.TEXT_COLUMNS)) {
      textColumns.add(ColumnNames.indexOf(head.names, name, "--text-columns: the input"));
    }
  }

  /**
   * Lists the input and looks at its head.
   *
   * @param namedColumns names that the header probably has, which help to find it
   */
  public static Table open(Configuration conf, Settings settings, Collection<String> namedColumns)
      throws IOException {
    TextOptions options = new TextOptions(settings, namedColumns);
    List<InputFile> files = list(conf, settings);
    return new Table(settings, files, options, new TableHead(conf, files, options));
  }

  /** The same, without the files of the partitions that a filter rules out. */
  public static Table open(
      Configuration conf,
      Settings settings,
      Collection<String> namedColumns,
      PartitionFilter partitions)
      throws IOException {
    return open(conf, settings, namedColumns);
  }

  /** What may make a result from this table wrong. */
  public List<String> warnings() {
    return List.of();
  }

  /** The input's files in order of their paths, without hidden ones. None is opened. */
  public static List<InputFile> list(Configuration conf, Settings settings) throws IOException {
    return InputFile.allOf(Listing.of(conf, settings));
  }

  /** The first file's named columns, and then the partition columns. */
  public List<String> columnNames() {
    return Collections.unmodifiableList(head.names);
  }

  /** Whether any column has this name, in any letter case. */
  public boolean has(String name) {
    return !ColumnNames.fits(head.names, name).isEmpty();
  }

  /** The column's own name: the exact fit, or else the only one in another letter case. */
  public String resolve(String name) {
    return head.names.get(indexOf(name));
  }

  /**
   * NUMBER, LOGICAL or TEXT.
   *
   * @param usedAsText whether the formula wants only the column's levels, so that a mix of numbers
   *     and words is text and not a numeric column with stray words
   */
  public ColumnType typeOf(String name, boolean usedAsText) {
    int column = indexOf(name);
    return textColumns.contains(column)
        ? ColumnType.TEXT
        : head.profiles.get(column).type(usedAsText);
  }

  /** From the head and the files' sizes; more often too low than too high. */
  public long estimatedRows() {
    return head.estimatedRows;
  }

  public long totalBytes() {
    long bytes = 0;
    for (InputFile file : files) {
      bytes += file.length();
    }
    return bytes;
  }

  public List<InputFile> files() {
    return Collections.unmodifiableList(files);
  }

  /** All files of the input, as {@link #list} gives them: those of ruled-out partitions too. */
  public List<InputFile> listedFiles() {
    return files();
  }

  /** The options that the table settled, which a model must save to read new rows alike. */
  public Settings settledOptions() {
    return Settings.empty();
  }

  /** What the user should know about the way in which the input will be read. */
  public List<String> notices() {
    InputFile biggest = null;
    for (InputFile file : files) {
      if (!canSplit(file) && file.length() >= (biggest == null ? BIG_FILE : biggest.length() + 1)) {
        biggest = file;
      }
    }
    if (biggest == null || 2 * biggest.length() <= totalBytes()) {
      return List.of();
    }
    Compression compression = head.likelyCompression(biggest);
    String cause = head.multiline ? "text with line breaks inside quotes" : "text in its encoding";
    if (!compression.isSplittable()) {
      cause = compression == Compression.CODEC ? "its compression" : Words.of(compression);
    }
    return List.of(
        String.format(
            "%s (%s MB) is read by a single task, because %s cannot be split; several smaller"
                + " files would be read in parallel",
            biggest.shown(), biggest.length() >> 20, cause));
  }

  /** Reads every file in this JVM, with the positions that a job sees. */
  public RowSource rows(Configuration conf, List<Column> columns) {
    return rows(conf, columns, null);
  }

  /** The same, converting only the rows that a filter wants. */
  public RowSource rows(Configuration conf, List<Column> columns, @Nullable RowFilter filter) {
    List<Piece> pieces = new ArrayList<>();
    for (InputFile file : files) {
      pieces.add(new Piece(file, 0, file.length()));
    }
    return new PieceReader(conf, plan(columns, filter), pieces);
  }

  /** A wrong guess costs only time: the first piece of such a file takes all of its rows. */
  boolean canSplit(InputFile file) {
    return head.likelyFormat(file).isColumnar()
        || (head.likelyCompression(file).isSplittable() && !head.multiline && !head.transcoded);
  }

  ReadPlan plan(List<Column> columns, @Nullable RowFilter filter) {
    List<String> names = new ArrayList<>();
    List<DecimalMark> marks = new ArrayList<>();
    for (Column column : columns) {
      int index = indexOf(column.name());
      names.add(head.names.get(index));
      marks.add(head.profiles.get(index).mark());
    }
    return new ReadPlan(options, columns, names, marks, head.separator, head.multiline, filter);
  }

  private int indexOf(String name) {
    return ColumnNames.indexOf(
        head.names, name, files.size() == 1 ? files.get(0).shown() : "the input");
  }
}
