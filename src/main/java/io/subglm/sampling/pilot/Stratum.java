package io.subglm.sampling.pilot;

import io.subglm.sampling.Draws;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;

/**
 * The rows of smallest priority among those offered. With the draw as priority that is a simple
 * random sample of a group whose size was not known beforehand.
 */
final class Stratum implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The variable of a stratum that is ordered by the draw. */
  static final int RANDOM = -1;

  private final int capacity;
  private final int variable;
  private final int sign;

  /** {@link StoredRows} writes these, so that a row in many strata is written once. */
  private transient List<PilotRow> rows = new ArrayList<>();

  /** No row with a larger priority can be among the smallest. */
  private double bound;

  private double boundTieBreak = 1;
  private long population;

  private Stratum(int capacity, int variable, int sign, double bound) {
    this.capacity = capacity;
    this.variable = variable;
    this.sign = sign;
    this.bound = bound;
  }

  /** A random sample of the rows whose draw is at most {@code bound}. */
  static Stratum random(int capacity, double bound) {
    return new Stratum(capacity, RANDOM, 1, bound);
  }

  /** The rows with the least (sign 1) or greatest (sign −1) values of a variable. */
  static Stratum extreme(int capacity, int variable, int sign) {
    return new Stratum(capacity, variable, sign, Double.POSITIVE_INFINITY);
  }

  double bound() {
    return bound;
  }

  void count(long members) {
    population += members;
  }

  long population() {
    return population;
  }

  /** Whether a row of this priority and draw could stay; saves building the rows that could not. */
  boolean wants(double priority, double draw) {
    return priority < bound || (priority == bound && tieBreak(draw) < boundTieBreak);
  }

  void add(PilotRow row) {
    rows.add(row);
    if (rows.size() >= capacity + Math.max(capacity / 2, 1)) {
      trim();
    }
  }

  void combine(Stratum other) {
    population += other.population;
    for (PilotRow row : other.rows) {
      if (wants(priority(row), row.draw)) {
        add(row);
      }
    }
  }

  /** Drops the rows beyond the capacity, which are let in between trims to save time. */
  void trim() {
    if (rows.size() >= capacity) {
      select(capacity - 1);
      rows.subList(capacity, rows.size()).clear();
      bound = priority(rows.get(capacity - 1));
      boundTieBreak = tieBreak(rows.get(capacity - 1).draw);
    }
  }

  /** Hoare's selection: puts the row of this rank in its place, with the lesser rows before it. */
  private void select(int rank) {
    for (int from = 0, to = rows.size() - 1; from < to; ) {
      PilotRow pivot = rows.get((from + to) >>> 1);
      int left = from;
      int right = to;
      while (left <= right) {
        while (compare(rows.get(left), pivot) < 0) {
          left++;
        }
        while (compare(rows.get(right), pivot) > 0) {
          right--;
        }
        if (left <= right) {
          Collections.swap(rows, left++, right--);
        }
      }
      from = right < rank ? left : from;
      to = rank < left ? right : to;
    }
  }

  List<PilotRow> rows() {
    trim();
    return rows;
  }

  void restore(List<PilotRow> held) {
    rows = held;
  }

  /** Each row of these strata once. It notes each one's {@link PilotRow#place} in the list. */
  static List<PilotRow> distinctRows(Collection<Stratum> strata) {
    List<PilotRow> all = new ArrayList<>();
    for (Stratum stratum : strata) {
      for (PilotRow row : stratum.rows()) {
        if (row.place >= all.size() || !row.equals(all.get(row.place))) {
          row.place = all.size();
          all.add(row);
        }
      }
    }
    return all;
  }

  /** The chance that a member had of being held. */
  double probability() {
    return variable == RANDOM ? Math.min(1, (double) rows().size() / population) : 1;
  }

  private double priority(PilotRow row) {
    return variable == RANDOM ? row.draw : sign * row.numbers[variable];
  }

  private int compare(PilotRow left, PilotRow right) {
    double first = priority(left);
    double second = priority(right);
    return first != second
        ? Double.compare(first, second)
        : Double.compare(tieBreak(left.draw), tieBreak(right.draw));
  }

  /** Not the draw itself, or tied extremes would be the very rows that the random strata hold. */
  private static double tieBreak(double draw) {
    return Draws.again(draw, Draws.Purpose.TIE_BREAK);
  }
}
