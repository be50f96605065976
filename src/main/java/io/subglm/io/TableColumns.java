package io.subglm.io;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import io.subglm.table.convert.ColumnProfile;
import io.subglm.table.convert.TextOptions;
import io.subglm.table.convert.TimeUnit;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * A table's columns and their types. The head settles most of them. It is read further only for a
 * column that a formula asks for: one without a value so far, or one whose numbers are to be
 * levels.
 */
final class TableColumns implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How pandas and Dask store an index without a name, and the bookkeeping columns of Hudi. */
  private static final List<String> BOOKKEEPING =
      List.of("__index_level_", "__null_dask_index__", "_hoodie_");

  private final TableHead head;
  private final Settings settings;
  private final List<String> named;
  private final Set<Integer> textColumns = new HashSet<>();
  private final Set<Integer> asked = new TreeSet<>();

  /** The columns that were asked for as levels, and whether those must be read as text. */
  private final Map<Integer, Boolean> levels = new HashMap<>();

  TableColumns(TableHead head, Settings settings, List<String> named) {
    this.head = head;
    this.settings = settings;
    this.named = named;
    for (String name : settings.list(Option.TEXT_COLUMNS)) {
      textColumns.add(ColumnNames.indexOf(head.names, name, "--text-columns: the input"));
    }
  }

  /** The columns that number the rows, unless the user has named them. */
  List<String> rowNames() {
    List<String> rowNames = new ArrayList<>();
    for (String name : head.names) {
      boolean marked = head.rowNames.contains(name);
      for (String prefix : BOOKKEEPING) {
        marked |= name.startsWith(prefix);
      }
      if (marked && ColumnNames.fits(named, name).isEmpty()) {
        rowNames.add(name);
      }
    }
    return rowNames;
  }

  ColumnType typeOf(int column, boolean usedAsText, Table table) throws IOException {
    String name = head.names.get(column);
    boolean first = asked.add(column);
    if (textColumns.contains(column)) {
      return ColumnType.TEXT;
    }
    if (first && head.profiles.get(column).isProvisional()) {
      ColumnProfile later = table.profileOfFirstValues(name);
      head.profiles.set(column, later == null ? head.profiles.get(column) : later);
    }
    ColumnType type = head.profiles.get(column).type(usedAsText);
    if (type != ColumnType.NUMBER || !usedAsText) {
      return type;
    }
    if (levels.putIfAbsent(column, false) == null) {
      levels.put(column, table.showsLongIntegers(name));
    }
    return levels.getOrDefault(column, false) ? ColumnType.TEXT : type;
  }

  boolean isText(int column) {
    return textColumns.contains(column);
  }

  boolean holdsLevels(int column) {
    return levels.containsKey(column);
  }

  /**
   * How floats are read, and --time-units as it was given, and for each other column of times the
   * unit first stored.
   */
  Settings settledOptions() {
    TextOptions given = new TextOptions(settings, named);
    Settings settled = Settings.empty().with(Option.BINARY_FLOATS, given.binaryFloats);
    for (int j = 0; j < head.names.size(); j++) {
      TimeUnit unit = given.timeUnit(head.names.get(j));
      unit = unit == null ? head.profiles.get(j).timeUnit() : unit;
      if (unit != null) {
        settled = settled.withItem(Option.TIME_UNITS, head.names.get(j) + "=" + Words.of(unit));
      }
    }
    return settled;
  }

  /** The options for reading rows. */
  TextOptions options() {
    return new TextOptions(settledOptions().over(settings), named);
  }

  List<String> notices(boolean forDot) {
    List<String> notices = new ArrayList<>();
    if (forDot && !rowNames().isEmpty()) {
      notices.add(
          "A dot in the formula leaves out the table's index or bookkeeping columns: "
              + Words.listed(rowNames()));
    }
    TextOptions options = options();
    for (int j = 0; j < head.names.size(); j++) {
      String name = head.names.get(j);
      TimeUnit unit = options.timeUnit(name);
      if (unit != null && (asked.contains(j) || named.contains(name))) {
        notices.add(
            "Column '"
                + name
                + "' is a time of day, counted in "
                + Words.of(unit)
                + " since midnight; --time-units sets the unit");
      }
    }
    return notices;
  }
}
