package io.subglm.design.encode;

import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The columns of one term: one for each combination of its factors' levels and its bases' columns,
 * with the first variable varying fastest, as in R. A row's non-zeros are held in {@link Slot}s.
 */
final class Term {
  /** One variable of a term, and how far apart the columns of its levels or functions lie. */
  static final class Axis implements Serializable {
    private static final long serialVersionUID = 1L;

    final int variable;

    /** 1 where a factor's reference level has no column, else 0. */
    final int first;

    /** How many levels or functions have a column. */
    final int width;

    final int stride;

    private Axis(int variable, int first, int width, int stride) {
      this.variable = variable;
      this.first = first;
      this.width = width;
      this.stride = stride;
    }

    /** The level or function in a column of the term, counted from the term's first. */
    int indexAt(int column) {
      return column / stride % width + first;
    }
  }

  final List<Axis> axes = new ArrayList<>();
  private int width = 1;

  void add(int variable, int first, int count) {
    axes.add(new Axis(variable, first, count, width));
    width = (int) Math.min((long) width * count, Integer.MAX_VALUE / 2);
  }

  /** The number of columns, or some larger number than any model may have. */
  int width() {
    return width;
  }

  /**
   * One slot for each combination of its bases' slots, such that a row's columns rise with them.
   */
  List<Slot> slots(ModelFrame frame, int firstColumn) {
    List<Slot> slots = List.of(new Slot(firstColumn));
    for (Axis axis : axes) {
      Variable variable = frame.variables().get(axis.variable);
      int count = variable.slotCount();
      List<Slot> crossed = new ArrayList<>();
      for (int part = 0; part < count; part++) {
        for (Slot slot : slots) {
          crossed.add(
              variable.isFactor()
                  ? slot.withFactor(axis)
                  : slot.withNumber(axis, part, count < axis.width));
        }
      }
      slots = crossed;
    }
    return slots;
  }
}
