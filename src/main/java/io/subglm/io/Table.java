package io.subglm.io;

import io.subglm.error.InputException;
import io.subglm.io.columnar.CellType;
import io.subglm.io.compression.Compression;
import io.subglm.io.file.HadoopKeys;
import io.subglm.io.file.ReadPlan;
import io.subglm.io.listing.Listing;
import io.subglm.io.snapshot.DeclaredColumn;
import io.subglm.io.snapshot.Snapshot;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import io.subglm.table.Column;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import io.subglm.table.LongIntegers;
import io.subglm.table.PartitionFilter;
import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import io.subglm.table.RowSource;
import io.subglm.table.Texts;
import io.subglm.table.convert.ColumnProfile;
import io.subglm.table.convert.DecimalMark;
import io.subglm.table.convert.TextOptions;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** The input of a run: its files, and what their head says about the columns. */
public final class Table implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A file that one task must read is worth a notice from this size on. */
  private static final long BIG_FILE = 64 << 20;

  /** A table of at most this much plain text is searched whole for long identifiers. */
  private static final long SMALL_TABLE = 8 << 20;

  final Settings settings;
  final TableHead head;

  final Schemas schemas;

  /** Not in a copy. */
  private final transient Map<String, Snapshot> snapshots;

  private final List<InputFile> listed;
  private final List<InputFile> files;
  private final TableColumns columns;
  private final List<String> named;
  private final List<String> listingNotices;
  private final Set<String> warnings;

  private boolean forDot;

  /** Null in a copy, whose types were settled before it was made. */
  private final transient @Nullable Configuration conf;

  private Table(
      Configuration conf,
      Settings settings,
      Collection<String> namedColumns,
      PartitionFilter filter,
      Map<String, Snapshot> fixed)
      throws IOException {
    this.conf = conf;
    this.settings = settings;
    named = new ArrayList<>(namedColumns);
    TextOptions options = new TextOptions(settings, named);
    Listing listing = Listing.of(conf, settings, !HadoopKeys.runsLocally(conf), fixed);
    snapshots = listing.snapshots();
    schemas = new Schemas(snapshots.values());
    listed = InputFile.allOf(listing);
    listingNotices = listing.notices();
    warnings = new LinkedHashSet<>(listing.warnings());
    PartitionColumns partitions = new PartitionColumns(listed, schemas, options);
    List<Column> keys = partitions.typed(settings.list(Option.TEXT_COLUMNS));
    List<InputFile> kept = InputFile.located(conf, partitions.filter(keys, filter), warnings);
    TableHead first = headOf(conf, kept, options);
    // The files' own column hides a key of its name, so the folders' values say nothing about it.
    if (keys.removeIf(key -> !partitions.isDeclared(key.name()) && first.has(key.name()))
        && kept.size() < listed.size()) {
      kept = InputFile.located(conf, partitions.filter(keys, filter), warnings);
      head = kept.isEmpty() ? first : new TableHead(conf, kept, schemas, options);
    } else {
      head = first;
    }
    if (kept.isEmpty()) {
      throw noPartitionLeft();
    }
    files = kept;
    head.addPartitions(partitions);
    columns = new TableColumns(head, settings, named);
  }

  private Table(Table whole, List<InputFile> some) {
    conf = whole.conf;
    settings = whole.settings;
    named = whole.named;
    snapshots = whole.snapshots;
    schemas = whole.schemas;
    listed = whole.listed;
    listingNotices = whole.listingNotices;
    warnings = whole.warnings;
    head = whole.head;
    columns = whole.columns;
    files = some;
  }

  /** The files whose relative names pass a test, which may be none, read as in the whole table. */
  public Table only(Predicate<String> wanted) {
    List<InputFile> some = new ArrayList<>(files);
    return some.removeIf(file -> !wanted.test(file.relativeName())) ? new Table(this, some) : this;
  }

  /**
   * What the head and the tables' schemas have settled of these columns. While it stays the same, a
   * file gives the same rows.
   */
  public String readingOf(List<Column> wanted) {
    StringBuilder text = new StringBuilder();
    for (Column column : wanted) {
      text.append(column.name()).append(' ').append(Words.of(column.type()));
      text.append(
          head.profiles.get(indexOf(column.name())).mark() == DecimalMark.COMMA ? " comma" : "");
      for (Snapshot snapshot : snapshots.values()) {
        DeclaredColumn declared =
            snapshot.schema == null ? null : snapshot.schema.column(column.name());
        text.append(declared == null ? "" : " " + declared.identity());
      }
      text.append('\n');
    }
    return text.toString();
  }

  /** Where no file is left, only the head of the others can show that a key is hidden. */
  private TableHead headOf(Configuration from, List<InputFile> kept, TextOptions options)
      throws IOException {
    try {
      return new TableHead(from, kept.isEmpty() ? listed : kept, schemas, options);
    } catch (InputException e) {
      throw kept.isEmpty() ? noPartitionLeft() : e;
    }
  }

  private InputException noPartitionLeft() {
    return new InputException(
        "--subset leaves no rows: it rules out every partition of " + settings.inputName());
  }

  /**
   * Lists the input and looks at its head.
   *
   * @param namedColumns names that the header probably has, which help to find it. Row names are a
   *     column only where they are among these.
   */
  public static Table open(Configuration conf, Settings settings, Collection<String> namedColumns)
      throws IOException {
    return open(conf, settings, namedColumns, PartitionFilter.NONE);
  }

  /** The same, without opening the files of the partitions that a filter rules out. */
  public static Table open(
      Configuration conf,
      Settings settings,
      Collection<String> namedColumns,
      PartitionFilter partitions)
      throws IOException {
    return open(conf, settings, namedColumns, partitions, Map.of());
  }

  /** The same, at the {@link #snapshots} that an earlier run has read. */
  public static Table open(
      Configuration conf,
      Settings settings,
      Collection<String> namedColumns,
      PartitionFilter partitions,
      Map<String, Snapshot> fixed)
      throws IOException {
    return new Table(conf, settings, namedColumns, partitions, fixed);
  }

  /** The input's files in order of their paths, without hidden ones. None is opened. */
  public static List<InputFile> list(Configuration conf, Settings settings) throws IOException {
    return list(conf, settings, Map.of());
  }

  public static List<InputFile> list(
      Configuration conf, Settings settings, Map<String, Snapshot> fixed) throws IOException {
    return InputFile.allOf(Listing.of(conf, settings, false, fixed));
  }

  /**
   * Of the input's Delta, Iceberg and Hive tables, by the folder, file or name that led to each.
   */
  public Map<String, Snapshot> snapshots() {
    return Collections.unmodifiableMap(snapshots);
  }

  /**
   * The type whose values a column's RAW texts are, as the table or its first file declares it.
   * Plain text declares none, and --text-columns makes a column of any type one of strings.
   */
  public Optional<CellType> declaredType(String name) {
    String own = resolve(name);
    CellType type = head.types.get(own);
    if (type != null && type.kind == CellType.Kind.UNUSABLE) {
      throw new InputException("column " + Texts.show(own) + " " + type.objection);
    } else if (columns.isText(indexOf(name))) {
      return Optional.of(CellType.of(CellType.Kind.STRING));
    }
    return Optional.ofNullable(
        type == null || type.timeUnit == null ? type : type.under(columns.options(), own));
  }

  /** Every column, with the row names too. */
  public List<String> allColumnNames() {
    return Collections.unmodifiableList(head.names);
  }

  /** What a dot stands for: the first file's columns without row names, and then the partitions. */
  public List<String> columnNames() {
    List<String> names = new ArrayList<>(head.names);
    names.removeAll(columns.rowNames());
    return names;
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
   *     and words is text and not a numeric column with stray words. Identifiers too long for a
   *     double are then text too, and a later scan tells of those that the head did not show.
   */
  public ColumnType typeOf(String name, boolean usedAsText) {
    try {
      return columns.typeOf(indexOf(name), usedAsText, this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The profile of a column in the first file in which it has a value, or null. */
  @Nullable ColumnProfile profileOfFirstValues(String name) throws IOException {
    List<String> names = new ArrayList<>(named);
    names.add(name);
    return conf == null
        ? null
        : new FirstValues(conf, name, new TextOptions(settings, names)).profileIn(files);
  }

  /** Whether a small table, or the start of a big one, has several in a column of levels. */
  boolean showsLongIntegers(String name) throws IOException {
    if (conf == null) {
      return false;
    }
    long work = 0;
    for (InputFile file : files) {
      work += SplitPlanner.workOf(head, file);
    }
    List<Column> column = List.of(new Column(name, ColumnType.NUMBER));
    RowBatch batch = new RowBatch(column);
    LongIntegers seen = new LongIntegers();
    try (RowSource source = rows(conf, column)) {
      for (boolean more = true; more && source.next(batch); ) {
        seen.combine(batch.longIntegers);
        more = work <= SMALL_TABLE && seen.count(name) < 2;
      }
    }
    return seen.count(name) > 1;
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
    return Collections.unmodifiableList(listed);
  }

  /** The options that the table settled, which a model must save to read new rows alike. */
  public Settings settledOptions() {
    return columns.settledOptions();
  }

  /** What may make a result from this table wrong. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Says whether a formula has a dot, so that the {@link #notices} tell what that leaves out. */
  public Table forDot(boolean used) {
    forDot = used;
    return this;
  }

  /** What the user should know about the way in which the input will be read. */
  public List<String> notices() {
    List<String> notices = new ArrayList<>(listingNotices);
    notices.addAll(columns.notices(forDot));
    notices.addAll(singleTaskNotice());
    return notices;
  }

  private List<String> singleTaskNotice() {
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
      cause = compression.title();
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
    return new PieceReader(conf, plan(columns, filter), schemas, pieces);
  }

  /** A wrong guess costs only time: the first piece of such a file takes all of its rows. */
  boolean canSplit(InputFile file) {
    return head.likelyFormat(file).isColumnar()
        || (head.likelyCompression(file).isSplittable() && !head.multiline && !head.transcoded);
  }

  ReadPlan plan(List<Column> wanted, @Nullable RowFilter filter) {
    ReadPlan plan =
        new ReadPlan(columns.options(), head.separator, head.multiline, head.backslash, filter);
    for (Column column : wanted) {
      int index = indexOf(column.name());
      plan.add(
          column,
          head.names.get(index),
          head.profiles.get(index).mark(),
          columns.holdsLevels(index));
    }
    return plan;
  }

  private int indexOf(String name) {
    return ColumnNames.indexOf(
        head.names, name, files.size() == 1 ? files.get(0).shown() : "the input");
  }
}
