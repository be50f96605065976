package io.subglm.table;

import io.subglm.error.InputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Counts the rows that were read, and those that were left out and why. */
public final class RowTally implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A limit that lets every malformed row be skipped. */
  public static final long NO_LIMIT = Long.MAX_VALUE;

  private static final int LISTED_BAD_ROWS = 100;

  private static final int MOST_READER_CAUTIONS = 50;

  /** The keys of the counts in {@link #toWords}. */
  private static final List<String> COUNTS =
      List.of("read", "used", "zero-weight", "outside-subset", "malformed");

  private final long maxBadRows;
  private final NavigableSet<String> readerCautions = new TreeSet<>();
  private final LongIntegers longIntegers = new LongIntegers();
  private final LastRow lastRow = new LastRow();
  private final Map<String, Long> missingByColumn = new TreeMap<>();
  private final Set<String> assumedMissing = new TreeSet<>();
  private final Map<String, String> unreadDates = new TreeMap<>();
  private final List<String> listedBadRows = new ArrayList<>();
  private long read;
  private long used;
  private long zeroWeight;
  private long outsideSubset;
  private long bad;
  private long separated;

  public RowTally(long maxBadRows) {
    this.maxBadRows = maxBadRows;
  }

  /** Takes note of a batch, of whose rows the model could use this many. */
  public void countBatch(RowBatch batch, int rowsUsed) {
    read += batch.size() + batch.skipped();
    used += rowsUsed;
    lastRow.accept(batch);
    add(batch.cautions, batch.longIntegers);
    for (int j = 0; j < batch.assumedMissing.length; j++) {
      if (batch.assumedMissing[j] && batch.columns().get(j).type() == ColumnType.TEXT) {
        assumedMissing.add(batch.columns().get(j).name());
      }
    }
  }

  /** The cautions that sort first are kept, so that the choice does not depend on the splits. */
  private void add(Set<String> cautions, LongIntegers integers) {
    readerCautions.addAll(cautions);
    while (readerCautions.size() > MOST_READER_CAUTIONS) {
      readerCautions.pollLast();
    }
    if (longIntegers.combine(integers)) {
      longIntegers.requireDistinct();
    }
  }

  public void countMissing(String column, long rows) {
    missingByColumn.merge(column, rows, Long::sum);
  }

  /** Keeps the first warning about each expression whose text could not be read as a date. */
  public void noteUnreadDate(String expression, String warning) {
    unreadDates.putIfAbsent(expression, warning);
  }

  public List<String> unreadDates() {
    return List.copyOf(unreadDates.values());
  }

  /** Counts rows that only an infinite estimate would fit. */
  public void countSeparated(long rows) {
    separated += rows;
  }

  public long separated() {
    return separated;
  }

  public void countZeroWeight() {
    zeroWeight++;
  }

  /** Counts rows that were read and that --subset leaves out. */
  public void countOutsideSubset(long rows) {
    outsideSubset += rows;
  }

  public void countBad(RowOrigin origin, long position, String reason) {
    if (++bad > maxBadRows) {
      throw tooManyBad(origin.describe(position) + ": " + reason);
    } else if (listedBadRows.size() < LISTED_BAD_ROWS && maxBadRows != NO_LIMIT) {
      listedBadRows.add(origin.describe(position) + ": " + reason);
    }
  }

  private InputException tooManyBad(String example) {
    return new InputException(
        maxBadRows == 0
            ? example + " (--max-bad-rows N skips up to N such rows)"
            : "more rows are malformed than the "
                + maxBadRows
                + " that --max-bad-rows allows, among them "
                + example);
  }

  /** Adds the counts of rows that come later in the table. */
  public void combine(RowTally other) {
    read += other.read;
    used += other.used;
    lastRow.combine(other.lastRow);
    add(other.readerCautions, other.longIntegers);
    zeroWeight += other.zeroWeight;
    outsideSubset += other.outsideSubset;
    bad += other.bad;
    separated += other.separated;
    other.missingByColumn.forEach(this::countMissing);
    assumedMissing.addAll(other.assumedMissing);
    other.unreadDates.forEach(this::noteUnreadDate);
    other.listedBadRows.stream()
        .limit((long) LISTED_BAD_ROWS - listedBadRows.size())
        .forEach(listedBadRows::add);
    if (bad > maxBadRows) {
      throw tooManyBad(listedBadRows.get(0));
    }
  }

  /**
   * All that it says, for a stored sketch, as triples of a kind, a key and a value. Long
   * identifiers and a last row that is a total are left as their cautions.
   */
  public List<String> toWords() {
    List<String> words = new ArrayList<>();
    long[] counts = {read, used, zeroWeight, outsideSubset, bad};
    for (int k = 0; k < counts.length; k++) {
      words.addAll(List.of("count", COUNTS.get(k), Long.toString(counts[k])));
    }
    missingByColumn.forEach(
        (column, rows) -> words.addAll(List.of("missing", column, rows.toString())));
    assumedMissing.forEach(column -> words.addAll(List.of("assumed-missing", column, "")));
    unreadDates.forEach(
        (expression, warning) -> words.addAll(List.of("unread-date", expression, warning)));
    listedBadRows.forEach(row -> words.addAll(List.of("malformed", "", row)));
    Stream.of(readerCautions.stream(), longIntegers.cautions().stream(), lastRowCaution().stream())
        .flatMap(cautions -> cautions)
        .forEach(caution -> words.addAll(List.of("caution", "", caution)));
    return words;
  }

  /**
   * The tally of those words. The limit on malformed rows is that of the one which it is added to.
   */
  public static RowTally ofWords(List<String> words) {
    RowTally tally = new RowTally(NO_LIMIT);
    Map<String, Long> counts = new TreeMap<>();
    Map<String, BiConsumer<String, String>> kinds =
        Map.of(
            "count", (key, value) -> counts.put(key, Long.valueOf(value)),
            "missing", (key, value) -> tally.countMissing(key, Long.parseLong(value)),
            "assumed-missing", (key, value) -> tally.assumedMissing.add(key),
            "unread-date", tally::noteUnreadDate,
            "malformed", (key, value) -> tally.listedBadRows.add(value),
            "caution", (key, value) -> tally.readerCautions.add(value));
    for (int at = 0; at + 2 < words.size(); at += 3) {
      kinds
          .getOrDefault(words.get(at), (key, value) -> {})
          .accept(words.get(at + 1), words.get(at + 2));
    }
    long[] values = COUNTS.stream().mapToLong(name -> counts.getOrDefault(name, 0L)).toArray();
    tally.read = values[0];
    tally.used = values[1];
    tally.zeroWeight = values[2];
    tally.outsideSubset = values[3];
    tally.bad = values[4];
    return tally;
  }

  public long read() {
    return read;
  }

  public long used() {
    return used;
  }

  public long zeroWeight() {
    return zeroWeight;
  }

  public long outsideSubset() {
    return outsideSubset;
  }

  public long bad() {
    return bad;
  }

  /** Rows dropped, under the first column that each of them misses. */
  public Map<String, Long> missingByColumn() {
    return Collections.unmodifiableMap(missingByColumn);
  }

  /** Text columns in which the word NA was taken as missing. */
  public Set<String> assumedMissing() {
    return Collections.unmodifiableSet(assumedMissing);
  }

  /** The first malformed rows, each with its place and reason. */
  public List<String> listedBadRows() {
    return Collections.unmodifiableList(listedBadRows);
  }

  /** What the user of a fit should know about its rows. */
  public List<String> cautions() {
    List<String> cautions = new ArrayList<>();
    if (bad() > 0) {
      cautions.add(
          "Malformed rows were skipped: "
              + bad()
              + ", the first at "
              + listedBadRows().get(0)
              + ". They are listed in model.json.");
    }
    cautions.addAll(readingCautions());
    lastRowCaution().ifPresent(cautions::add);
    return cautions;
  }

  /** The caution about a last row that looks like a total. */
  public Optional<String> lastRowCaution() {
    return lastRow.caution();
  }

  /** The cautions about the way in which values were read, which hold for predictions too. */
  public List<String> readingCautions() {
    List<String> cautions = new ArrayList<>();
    for (String column : assumedMissing()) {
      cautions.add(takenAsMissing("NA", column));
    }
    cautions.addAll(unreadDates());
    cautions.addAll(readerCautions);
    cautions.addAll(longIntegers.cautions());
    return cautions;
  }

  /** The caution for a word that may have been meant as a level. */
  public static String takenAsMissing(String word, String column) {
    return word
        + " in the text column '"
        + column
        + "' was taken as missing. If it is a value there, list the words for missing with --na, or give --na ''.";
  }
}
