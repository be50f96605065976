package io.subglm.evaluate.drift;

import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.formula.column.LevelOrder;
import io.subglm.table.ColumnType;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One column's levels in an earlier evaluation, with their exposures. New rows are put in the same.
 */
public final class BaselineColumn implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The share that is customarily given to an empty level, whose logarithm would be infinite. */
  private static final double EMPTY_SHARE = 1e-4;

  public final ColumnType type;

  /**
   * The baseline's levels, and then one for all others and, if it had none, one for missing values.
   */
  public final List<String> labels = new ArrayList<>();

  private final double[] exposures;
  private final Map<String, Integer> texts = new HashMap<>();

  /** Of a number: each band's greatest value. */
  private final double[] uppers;

  /** Whether each band is one value, so that any other value is a new level. */
  private final boolean exact;

  private final int other;
  private final int missing;

  /** {@code ranges} has the least and the greatest value of each level that is a band. */
  BaselineColumn(List<String> levels, double[] known, List<double[]> ranges, boolean pooled) {
    labels.addAll(levels);
    type =
        ranges.isEmpty()
            ? ColumnType.TEXT
            : LevelOrder.FALSE_AND_TRUE.contains(levels.get(0))
                ? ColumnType.LOGICAL
                : ColumnType.NUMBER;
    uppers = ranges.stream().mapToDouble(range -> range[1]).toArray();
    exact = ranges.stream().allMatch(range -> range[0] == range[1]);
    int last = levels.size() - 1;
    boolean hasMissing = levels.get(last).matches("\\(+missing\\)+");
    other = pooled ? last - (hasMissing ? 1 : 0) : append("(new)");
    missing = hasMissing ? last : append("(missing)");
    for (int k = 0; type == ColumnType.TEXT && k < levels.size(); k++) {
      texts.put(levels.get(k), k);
    }
    exposures = Arrays.copyOf(known, labels.size());
  }

  private int append(String label) {
    labels.add(label);
    return labels.size() - 1;
  }

  /** For one task: adds the exposures of a batch's rows to their levels' sums. */
  public BiConsumer<RowBatch, ScoredRows> newCounter(int place, double[] sums) {
    if (type == ColumnType.TEXT) {
      return new TextCounter(place, sums)::add;
    }
    return (batch, rows) -> {
      for (int i = 0; i < rows.size; i++) {
        sums[levelOf(batch.numbers[place][rows.source[i]])] += rows.exposure[i];
      }
    };
  }

  /** A band reaches down to the one before it, and the last has no upper end. */
  private int levelOf(double value) {
    if (Double.isNaN(value)) {
      return missing;
    }
    // −0 and 0 are one value.
    int found = Arrays.binarySearch(uppers, value + 0.0);
    return found >= 0 ? found : exact ? other : Math.min(-found - 1, uppers.length - 1);
  }

  private final class TextCounter {
    private final int place;
    private final double[] sums;
    private @Nullable Labels current;

    /** By code of the reader's current labels. */
    private int[] levels = new int[0];

    TextCounter(int place, double[] sums) {
      this.place = place;
      this.sums = sums;
    }

    void add(RowBatch batch, ScoredRows rows) {
      Labels shown = batch.labels[place];
      int known = shown.equals(current) ? levels.length : 0;
      current = shown;
      levels = levels.length == shown.size() ? levels : Arrays.copyOf(levels, shown.size());
      for (int code = known; code < levels.length; code++) {
        levels[code] = texts.getOrDefault(shown.get(code), other);
      }
      for (int i = 0; i < rows.size; i++) {
        int code = batch.codes[place][rows.source[i]];
        sums[code == Labels.MISSING ? missing : levels[code]] += rows.exposure[i];
      }
    }
  }

  /** Compares the baseline with the new rows' exposures by level. */
  public Stability against(double[] sums) {
    int[] used =
        IntStream.range(0, sums.length).filter(k -> exposures[k] > 0 || sums[k] > 0).toArray();
    return new Stability(
        Arrays.stream(used).mapToObj(labels::get).collect(Collectors.toList()),
        shares(exposures, used),
        shares(sums, used));
  }

  private static double[] shares(double[] sums, int[] used) {
    double total = Arrays.stream(sums).sum();
    return Arrays.stream(used).mapToDouble(k -> sums[k] / total).toArray();
  }

  /** The shares of one column's exposure, then and now. */
  public static final class Stability {
    public final List<String> levels;
    public final double[] before;
    public final double[] now;

    private Stability(List<String> levels, double[] before, double[] now) {
      this.levels = levels;
      this.before = before;
      this.now = now;
    }

    /** The population stability index, Σ (p − q) log(p / q). */
    public double index() {
      return IntStream.range(0, now.length).mapToDouble(this::partOf).sum();
    }

    /** What one level adds to the index. */
    public double partOf(int level) {
      double larger = Math.max(before[level], now[level]);
      double least = Math.min(before[level], now[level]);
      double smaller = least > 0 ? least : Math.min(EMPTY_SHARE, larger);
      return (larger - smaller) * Math.log(larger / smaller);
    }
  }
}
