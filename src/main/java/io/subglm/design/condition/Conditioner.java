package io.subglm.design.condition;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Term;
import io.subglm.design.frame.FrameBatch;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Chooses a {@link Preconditioner} from the pilot's rows. Columns that are fine are left alone. */
public final class Conditioner {
  /** A number is centred when its mean is this many standard deviations from zero. */
  private static final double FAR_FROM_ZERO = 10;

  private final Design design;
  private final List<FrameBatch> rows;
  private final Preconditioner basis;

  /** The column of each cell, among the terms that are made of factors alone. */
  private final Map<Map<Integer, Integer>, Integer> indicatorColumns = new HashMap<>();

  private Conditioner(Design design, List<FrameBatch> rows) {
    this.design = design;
    this.rows = rows;
    this.basis = Preconditioner.plain(design);
  }

  public static Preconditioner basisFor(Design design, List<FrameBatch> rows) {
    Conditioner conditioner = new Conditioner(design, rows);
    conditioner.center();
    new Decorrelator(design, rows, conditioner.basis).addSteps();
    return conditioner.basis;
  }

  private void center() {
    List<Term> terms = design.terms();
    for (Term term : terms) {
      for (int c = term.firstColumn;
          term.numbers.length == 0 && c < term.firstColumn + term.width();
          c++) {
        indicatorColumns.putIfAbsent(term.cellOf(c), c);
      }
    }
    for (int t = 0; t < terms.size(); t++) {
      Term term = terms.get(t);
      double center = term.numbers.length == 0 ? 0 : centerOf(term);
      Map<Integer, Map<Integer, Double>> indicators = new TreeMap<>();
      boolean spanned = center != 0;
      for (int c = term.firstColumn; spanned && c < term.firstColumn + term.width(); c++) {
        Map<Integer, Double> parts = new TreeMap<>();
        spanned = addIndicator(term.cellOf(c), 1, parts);
        indicators.put(c, parts);
      }
      if (spanned) {
        basis.addCentering(t, center, indicators);
      }
    }
  }

  /** The mean of a term's number where that is far from zero, and else zero. */
  private double centerOf(Term term) {
    Term number = new Term(term.numbers, new int[0], new int[0], new int[0], 0);
    double[] values = new double[RowBatch.CAPACITY];
    double first = Double.NaN;
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (FrameBatch batch : rows) {
      number.fill(batch, 0, values, new int[0]);
      first = count == 0 ? values[0] : first;
      for (int i = 0; i < batch.size; i++) {
        sum += values[i] - first;
        squares += (values[i] - first) * (values[i] - first);
      }
      count += batch.size;
    }
    double mean = first + sum / count;
    double variance = squares / count - (sum / count) * (sum / count);
    return variance > Decorrelator.ROUNDING * mean * mean
            && Math.abs(mean) > FAR_FROM_ZERO * Math.sqrt(variance)
        ? mean
        : 0;
  }

  /** Writes a cell's indicator as a signed sum of the design's columns; false if it is not one. */
  private boolean addIndicator(
      Map<Integer, Integer> cell, double sign, Map<Integer, Double> parts) {
    Integer column = indicatorColumns.get(cell);
    if (column != null) {
      parts.merge(column, sign, Double::sum);
      return true;
    } else if (cell.isEmpty()) {
      // Without an intercept, the columns of a term that keeps all its levels add up to one.
      Optional<Term> whole =
          design.terms().stream()
              .filter(term -> term.numbers.length == 0 && Arrays.stream(term.firstLevel).sum() == 0)
              .findFirst();
      whole.ifPresent(
          term ->
              IntStream.range(0, term.width())
                  .forEach(c -> parts.merge(term.firstColumn + c, sign, Double::sum)));
      return whole.isPresent();
    }
    for (Map.Entry<Integer, Integer> entry : cell.entrySet()) {
      if (entry.getValue() == 0) {
        // A reference level is what its factor's other levels leave.
        Map<Integer, Integer> other = new TreeMap<>(cell);
        other.remove(entry.getKey());
        boolean spanned = addIndicator(other, sign, parts);
        for (int level = 1; spanned && level < design.levelsOf(entry.getKey()).size(); level++) {
          other.put(entry.getKey(), level);
          spanned = addIndicator(other, -sign, parts);
        }
        return spanned;
      }
    }
    return false;
  }
}
