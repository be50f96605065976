package io.subglm.design.encode;

import io.subglm.design.frame.FrameBatch;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * The columns of one term: a product of numbers, placed in the column of the row's cell. A row has
 * at most one non-zero among them, whatever the number of levels.
 */
public final class Term implements Serializable {
  private static final long serialVersionUID = 1L;

  public final int[] numbers;
  final int[] factors;

  /** By factor: 1 where the reference level has no column, else 0. */
  public final int[] firstLevel;

  /** By factor: how many of its levels have a column. */
  final int[] widths;

  public final int firstColumn;

  public Term(int[] numbers, int[] factors, int[] firstLevel, int[] widths, int firstColumn) {
    this.numbers = numbers;
    this.factors = factors;
    this.firstLevel = firstLevel;
    this.widths = widths;
    this.firstColumn = firstColumn;
  }

  /** The number of columns, or some larger number than any model may have. */
  public int width() {
    long width = 1;
    for (int levels : widths) {
      width = Math.min(width * levels, Integer.MAX_VALUE / 2);
    }
    return (int) width;
  }

  /** The level of each factor in one of the term's columns. As in R, the first varies fastest. */
  public Map<Integer, Integer> cellOf(int column) {
    Map<Integer, Integer> cell = new TreeMap<>();
    int rest = column - firstColumn;
    for (int f = 0; f < factors.length; f++) {
      cell.put(factors[f], rest % widths[f] + firstLevel[f]);
      rest /= widths[f];
    }
    return cell;
  }

  /** Writes each row's value less {@code center}, and its column; a reference cell has value 0. */
  public void fill(FrameBatch rows, double center, double[] values, int[] columns) {
    int size = rows.size;
    if (numbers.length == 0) {
      Arrays.fill(values, 0, size, 1);
    } else {
      System.arraycopy(rows.numbers[numbers[0]], 0, values, 0, size);
    }
    for (int n = 1; n < numbers.length; n++) {
      Vectors.multiply(values, values, rows.numbers[numbers[n]], size);
    }
    if (center != 0) {
      for (int i = 0; i < size; i++) {
        values[i] -= center;
      }
    }
    if (factors.length > 0) {
      Arrays.fill(columns, 0, size, firstColumn);
    }
    int stride = 1;
    for (int f = 0; f < factors.length; f++) {
      place(rows.codes[factors[f]], firstLevel[f], stride, values, columns, size);
      stride *= widths[f];
    }
  }

  private static void place(
      int[] codes, int first, int stride, double[] values, int[] columns, int size) {
    for (int i = 0; i < size; i++) {
      int level = codes[i] - first;
      // All ones for a level without a column. Levels come in any order, so a branch would miss.
      int absent = level >> 31;
      columns[i] += (level & ~absent) * stride;
      values[i] *= absent + 1;
    }
  }
}
