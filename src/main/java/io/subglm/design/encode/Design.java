package io.subglm.design.encode;

import static java.util.Objects.requireNonNull;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.formula.syntax.Limits;
import io.subglm.linalg.Vectors;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The columns of the design matrix for known levels, with R's names, order and contrasts. */
public final class Design implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final int MAX_COEFFICIENTS = Limits.COEFFICIENTS;

  private final ModelFrame frame;
  private final Map<String, List<String>> levels;
  private final List<Term> terms = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  /** {@code levels} has the sorted levels of every factor, by its name. */
  public Design(ModelFrame frame, Map<String, List<String>> levels) {
    this.frame = frame;
    this.levels = new LinkedHashMap<>(levels);
    if (frame.hasIntercept()) {
      terms.add(new Term(new int[0], new int[0], new int[0], new int[0], 0));
      names.add("(Intercept)");
    }
    boolean lacksConstant = !frame.hasIntercept();
    for (int t = 0; t < frame.terms().size(); t++) {
      int[] variables = frame.terms().get(t);
      int[] factors = Arrays.stream(variables).filter(this::isFactor).toArray();
      int[] firstLevel = new int[factors.length];
      int[] widths = new int[factors.length];
      for (int f = 0; f < factors.length; f++) {
        boolean contrasts = hasMargin(t, factors[f]);
        // Without an intercept, the first factor that would lose a level keeps it instead.
        firstLevel[f] = contrasts && !lacksConstant ? 1 : 0;
        lacksConstant &= !contrasts;
        widths[f] = levelsOf(factors[f]).size() - firstLevel[f];
      }
      add(
          variables,
          new Term(
              Arrays.stream(variables).filter(v -> !isFactor(v)).toArray(),
              factors,
              firstLevel,
              widths,
              names.size()));
    }
  }

  /**
   * R's rule: a factor loses its reference level if an earlier term covers the rest of this one.
   */
  private boolean hasMargin(int term, int factor) {
    int[] rest = Arrays.stream(frame.terms().get(term)).filter(v -> v != factor).toArray();
    return rest.length == 0
        || frame.terms().subList(0, term).stream()
            .anyMatch(
                earlier -> Arrays.stream(rest).allMatch(v -> Arrays.binarySearch(earlier, v) >= 0));
  }

  private void add(int[] variables, Term term) {
    int end = names.size() + term.width();
    if (end > MAX_COEFFICIENTS) {
      throw new InputException(
          "with the term "
              + nameOf(variables, Map.of())
              + " the model has at least "
              + end
              + " coefficients; the limit is "
              + MAX_COEFFICIENTS);
    } else if (term.width() > 0) {
      terms.add(term);
    }
    while (names.size() < end) {
      names.add(nameOf(variables, term.cellOf(names.size())));
    }
  }

  private String nameOf(int[] variables, Map<Integer, Integer> cell) {
    StringJoiner name = new StringJoiner(":");
    for (int v : variables) {
      Integer level = cell.get(v);
      name.add(frame.variables().get(v).name() + (level == null ? "" : levelsOf(v).get(level)));
    }
    return name.toString();
  }

  private boolean isFactor(int variable) {
    return frame.variables().get(variable).isFactor();
  }

  public List<String> levelsOf(int variable) {
    return requireNonNull(levels.get(frame.variables().get(variable).name()));
  }

  public ModelFrame frame() {
    return frame;
  }

  public Map<String, List<String>> levels() {
    return Collections.unmodifiableMap(levels);
  }

  public List<String> names() {
    return Collections.unmodifiableList(names);
  }

  /** The number of coefficients. */
  public int size() {
    return names.size();
  }

  /** The number of values that hold one row: one for each term. */
  public int width() {
    return terms.size();
  }

  /** The terms that have columns, in order; the intercept is the term without variables. */
  public List<Term> terms() {
    return terms;
  }

  /** An empty batch in which terms of one column are dense and the others sparse. */
  public DesignBatch newBatch() {
    int[] dense =
        terms.stream()
            .filter(term -> term.width() == 1)
            .mapToInt(term -> term.firstColumn)
            .toArray();
    return new DesignBatch(size(), dense, terms.size() - dense.length, RowBatch.CAPACITY);
  }

  /** Fills a batch from {@link #newBatch} with the rows, in the columns of the given basis. */
  public void fill(FrameBatch rows, Preconditioner basis, DesignBatch batch) {
    int size = rows.size;
    batch.size = size;
    int dense = 0;
    int sparse = 0;
    for (int t = 0; t < terms.size(); t++) {
      Term term = terms.get(t);
      if (term.width() == 1) {
        term.fill(rows, basis.center(t), batch.dense[dense++], batch.scratchColumns());
      } else {
        term.fill(rows, basis.center(t), batch.sparseValues[sparse], batch.sparseColumns[sparse]);
        sparse++;
      }
    }
    basis.decorrelate(batch);
    Arrays.fill(batch.offset, 0, size, 0);
    for (int o = 0; o < frame.offsetCount(); o++) {
      Vectors.addTo(batch.offset, 1, rows.numbers[frame.predictorCount() + o], size);
    }
    if (frame.weight() == ModelFrame.ABSENT) {
      Arrays.fill(batch.weight, 0, size, 1);
    } else {
      System.arraycopy(rows.numbers[frame.weight()], 0, batch.weight, 0, size);
    }
    if (frame.response() != ModelFrame.ABSENT && isFactor(frame.response())) {
      // As in R, the first level is failure and every other is success.
      for (int i = 0; i < size; i++) {
        batch.response[i] = Math.min(rows.codes[frame.response()][i], 1);
      }
    } else if (frame.response() != ModelFrame.ABSENT) {
      System.arraycopy(rows.numbers[frame.response()], 0, batch.response, 0, size);
    }
  }
}
