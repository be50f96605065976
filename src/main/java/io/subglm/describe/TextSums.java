package io.subglm.describe;

import io.subglm.describe.ColumnDescription.Figure;
import io.subglm.evaluate.sums.Cell;
import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.formula.column.LevelOrder;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Of a text column. Every level is counted until there are too many. Then the rarer half is
 * forgotten, as in the Space-Saving algorithm, and a level that comes later may have had as many
 * rows before as any that was forgotten.
 */
final class TextSums extends ColumnSums {
  private static final long serialVersionUID = 1L;

  private final int capacity;
  private final Map<String, Level> levels = new HashMap<>();

  /** The most rows of any level that is not held. It stays below 2 n / capacity. */
  private long forgotten;

  /** The first and the last text in a factor's order, once there is any. */
  private final List<String> ends = new ArrayList<>();

  /** The reader's current labels, and the level of each that has come up. */
  private transient @Nullable Labels labels;

  private transient @Nullable Level[] levelsOfCodes = new Level[0];

  TextSums(int capacity) {
    this.capacity = capacity;
  }

  @Override
  void accept(RowBatch batch, int place, ScoredRows rows) {
    Labels current = batch.labels[place];
    if (!current.equals(labels)) {
      labels = current;
      levelsOfCodes = new Level[0];
    }
    if (levelsOfCodes.length < current.size()) {
      levelsOfCodes = Arrays.copyOf(levelsOfCodes, 2 * current.size());
    }
    for (int i = 0; i < rows.size; i++) {
      int code = batch.codes[place][rows.source[i]];
      (code == Labels.MISSING ? missing : levelOf(code, current).sums).add(rows, i);
    }
    makeRoom();
  }

  private Level levelOf(int code, Labels current) {
    Level level = levelsOfCodes[code];
    if (level == null) {
      distinct.accept(current.get(code));
      widen(current.get(code));
      level = levelOf(current.get(code));
      levelsOfCodes[code] = level;
    }
    return level;
  }

  private Level levelOf(String label) {
    return levels.computeIfAbsent(label, fresh -> new Level(label, new Cell(), forgotten));
  }

  private void widen(String text) {
    if (ends.isEmpty()) {
      ends.addAll(List.of(text, text));
    } else if (LevelOrder.byCodePoint(text, ends.get(0)) < 0) {
      ends.set(0, text);
    } else if (LevelOrder.byCodePoint(text, ends.get(1)) > 0) {
      ends.set(1, text);
    }
  }

  private void makeRoom() {
    if (levels.size() > capacity) {
      long[] counts = levels.values().stream().mapToLong(Level::mostRows).sorted().toArray();
      forgotten = counts[counts.length - 1 - capacity / 2];
      levels.values().removeIf(level -> level.mostRows() <= forgotten);
      labels = null;
    }
  }

  @Override
  void combine(ColumnSums sums) {
    super.combine(sums);
    TextSums other = (TextSums) sums;
    levels.forEach(
        (label, level) -> level.uncounted += other.levels.containsKey(label) ? 0 : other.forgotten);
    other.levels.forEach(
        (label, theirs) -> {
          Level level = levelOf(label);
          level.sums.add(theirs.sums);
          level.uncounted += theirs.uncounted;
        });
    other.ends.forEach(this::widen);
    forgotten += other.forgotten;
    makeRoom();
  }

  @Override
  void describe(ColumnDescription column, long present) {
    column.ends.addAll(ends);
    boolean complete = forgotten == 0;
    column.distinct = complete ? levels.size() : distinct.estimate(capacity + 1L, present);
    column.markIf(!complete, Figure.DISTINCT);
    column.markIf(!complete, Figure.LEVELS);
    // Any other level may be rarer than one that was forgotten.
    levels.values().stream()
        .filter(level -> level.rows() > forgotten)
        .sorted(Comparator.comparing(level -> level.label, LevelOrder::byCodePoint))
        .forEachOrdered(column.levels::add);
  }
}
