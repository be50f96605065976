package io.subglm.sampling.pilot;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Divides the rows into strata by the combinations of a few axes, such as a term's factors. */
final class Stratification {
  /**
   * Rows kept of each cell. The mean of 50 has a relative error near 1/7, well inside the factor e
   * within which a round's second-order sums hold.
   */
  private static final int ROWS = 50;

  private final String name;
  private final Axis[] axes;
  private final PilotSample sample;
  private final Node root = new Node();
  private int cellCount;

  /** A classification of the current batch's rows, with labels that every task agrees on. */
  static final class Axis {
    final int[] codes;
    final IntFunction<String> label;

    Axis(int[] codes, IntFunction<String> label) {
      this.codes = codes;
      this.label = label;
    }
  }

  /** A tree with one level for each axis, and a stratum at each leaf. */
  private static final class Node {
    @Nullable Node[] children = new Node[0];
    @Nullable Stratum stratum;

    Node child(int code) {
      if (code >= children.length) {
        children = Arrays.copyOf(children, 2 * code + 2);
      }
      Node child = children[code];
      if (child == null) {
        child = new Node();
        children[code] = child;
      }
      return child;
    }
  }

  Stratification(String name, List<Axis> axes, PilotSample sample) {
    this.name = name;
    this.axes = axes.toArray(new Axis[0]);
    this.sample = sample;
  }

  /** Counts every row in its stratum, and builds the few that the stratum wants. */
  void offer(double[] draws, int size, IntFunction<PilotRow> rowAt) {
    for (int i = 0; i < size; i++) {
      Node node = root;
      for (Axis axis : axes) {
        node = node.child(axis.codes[i]);
      }
      Stratum stratum = node.stratum;
      if (stratum == null) {
        stratum = create(i);
        node.stratum = stratum;
      }
      stratum.count(1);
      if (draws[i] < stratum.bound()) {
        stratum.add(rowAt.apply(i));
      }
    }
  }

  private Stratum create(int row) {
    // A model has a coefficient for every cell of a term, and the other axes split a cell in four.
    if (++cellCount > 4 * Limits.COEFFICIENTS) {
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
    return sample.stratum(key.toString(), Stratum.random(ROWS, 1));
  }
}
