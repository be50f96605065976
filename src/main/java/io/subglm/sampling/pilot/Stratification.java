package io.subglm.sampling.pilot;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.Limits;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Divides the rows into strata by the combinations of a few axes, such as a term's factors. */
final class Stratification {
  /**
   * Rows kept of each cell. The mean of 50 has a relative error near 1/7, well inside the factor e
   * within which a round's second-order sums hold.
   */
  static final int ROWS = 50;

  private final String name;
  private final int rows;
  private final Axis[] axes;
  private final PilotSample sample;

  /** One for each axis. It numbers the combinations of that axis and those before it. */
  private final Pairs[] numberings;

  /** By cell. The scan touches only the two flat arrays, unless a row is kept. */
  private final List<Stratum> strata = new ArrayList<>();

  private long[] counts = new long[0];
  private double[] bounds = new double[0];

  /** By row of the current batch. */
  private final int[] cells = new int[RowBatch.CAPACITY];

  /** A classification of the current batch's rows, with labels that every task agrees on. */
  static final class Axis {
    final int[] codes;
    final IntFunction<String> label;

    Axis(int[] codes, IntFunction<String> label) {
      this.codes = codes;
      this.label = label;
    }
  }

  /** Numbers pairs of small integers in the order in which they come. */
  private static final class Pairs {
    /** A pair's number plus one. */
    private int[][] known = new int[0][];

    private int count;

    /** Replaces each first by the number of its pair with the second. */
    void renumber(int[] firsts, int[] seconds, int size) {
      for (int i = 0; i < size; i++) {
        int first = firsts[i];
        int second = seconds[i];
        int found = first < known.length && second < known[first].length ? known[first][second] : 0;
        firsts[i] = (found > 0 ? found : add(first, second)) - 1;
      }
    }

    private int add(int first, int second) {
      if (first >= known.length) {
        int before = known.length;
        known = Arrays.copyOf(known, 2 * first + 1);
        Arrays.fill(known, before, known.length, new int[0]);
      }
      if (second >= known[first].length) {
        known[first] = Arrays.copyOf(known[first], 2 * second + 2);
      }
      known[first][second] = ++count;
      return count;
    }
  }

  Stratification(String name, List<Axis> axes, PilotSample sample) {
    this(name, axes, sample, ROWS);
  }

  /** With fewer rows of each cell, and so room for more cells. */
  Stratification(String name, List<Axis> axes, PilotSample sample, int rows) {
    this.rows = rows;
    this.name = name;
    this.axes = axes.toArray(new Axis[0]);
    this.sample = sample;
    numberings = axes.stream().map(axis -> new Pairs()).toArray(Pairs[]::new);
  }

  /** Counts every row in its stratum, and builds the few that the stratum wants. */
  void offer(double[] draws, int size, IntFunction<PilotRow> rowAt) {
    Arrays.fill(cells, 0);
    for (int a = 0; a < axes.length; a++) {
      numberings[a].renumber(cells, axes[a].codes, size);
    }
    for (int i = 0; strata.size() < numberings[axes.length - 1].count; i++) {
      if (cells[i] == strata.size()) {
        addCellOf(i);
      }
    }
    for (int i = countUntilWanted(0, draws, size);
        i < size;
        i = countUntilWanted(i + 1, draws, size)) {
      Stratum stratum = strata.get(cells[i]);
      stratum.add(rowAt.apply(i));
      bounds[cells[i]] = stratum.bound();
    }
  }

  /** Counts rows up to and with the first that its stratum wants, and returns that or the size. */
  private int countUntilWanted(int from, double[] draws, int size) {
    for (int i = from; i < size; i++) {
      counts[cells[i]]++;
      if (draws[i] < bounds[cells[i]]) {
        return i;
      }
    }
    return size;
  }

  /** Gives the strata their counts. Call it once, after the last batch. */
  void finish() {
    for (int cell = 0; cell < strata.size(); cell++) {
      strata.get(cell).count(counts[cell]);
    }
  }

  private void addCellOf(int row) {
    int cell = strata.size();
    // A model has a coefficient for every cell of a term, and the other axes split a cell in four.
    if (cell >= 4 * Limits.COEFFICIENTS * ROWS / rows) {
      throw new InputException(
          "with the term "
              + name
              + " the model has more than "
              + Limits.COEFFICIENTS
              + " coefficients, which is the limit");
    }
    StringBuilder key = new StringBuilder(name);
    for (Axis axis : axes) {
      key.append('\0').append(axis.label.apply(axis.codes[row]));
    }
    strata.add(sample.stratum(key.toString(), Stratum.random(rows, 1)));
    if (cell == counts.length) {
      counts = Arrays.copyOf(counts, 2 * cell + 2);
      bounds = Arrays.copyOf(bounds, counts.length);
    }
    bounds[cell] = strata.get(cell).bound();
  }
}
