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
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The columns of the design matrix for known levels, with R's names, order and contrasts. */
public final class Design implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Rows × dense columns², from which the Vector API saves more than the second that the JVM takes
   * to load and compile it. docs/performance.md has the measurement.
   */
  private static final double LEAST_WORK_FOR_VECTORS = 2e9;

  private final ModelFrame frame;

  /** The rows that will pass through it, if known. The choice of kernels goes by this alone. */
  private final long expectedRows;

  private final Map<String, List<String>> levels;
  private final List<Slot> slots = new ArrayList<>();

  /** The columns from this one on are the zero part's. */
  private final int firstZeroColumn;

  /** By slot. */
  private final BitSet dense = new BitSet();

  private final List<String> names = new ArrayList<>();

  /** By column: the axes of its term, and its place in that term. */
  private final List<List<Term.Axis>> axes = new ArrayList<>();

  private final List<Integer> places = new ArrayList<>();

  private final List<PenalisedTerm> penalised = new ArrayList<>();

  /** {@code levels} has the sorted levels of every factor, by its name. */
  public Design(ModelFrame frame, Map<String, List<String>> levels) {
    this(frame, levels, 0);
  }

  /** The same for a table of about this many rows. */
  public Design(ModelFrame frame, Map<String, List<String>> levels, long expectedRows) {
    this(frame, levels, expectedRows, false);
  }

  private Design(
      ModelFrame frame, Map<String, List<String>> levels, long expectedRows, boolean firstFormat) {
    this.expectedRows = expectedRows;
    this.frame = frame;
    this.levels = new LinkedHashMap<>(levels);
    addPart(frame.plainTerms(), frame.hasIntercept(), firstFormat);
    List<int[]> terms = frame.terms();
    terms
        .subList(frame.plainTerms().size(), terms.size() - frame.zeroTerms().size())
        .forEach(this::addPenalised);
    firstZeroColumn = names.size();
    if (frame.formula().zeroPart().isPresent()) {
      addPart(frame.zeroTerms(), true, false);
      for (int j = 0; j < names.size(); j++) {
        names.set(j, prefixOf(j >= firstZeroColumn) + names.get(j));
      }
    }
    for (int s = 0; s < slots.size(); s++) {
      dense.set(s, slots.get(s).isDense());
    }
  }

  /** Adds the columns of one formula's plain terms. */
  private void addPart(List<int[]> plain, boolean intercept, boolean firstFormat) {
    if (intercept) {
      slots.add(new Slot(names.size()));
      names.add("(Intercept)");
      axes.add(List.of());
      places.add(0);
    }
    boolean lacksConstant = !intercept && frame.absorbed().isEmpty();
    for (int t = 0; t < plain.size(); t++) {
      Term term = new Term();
      for (int v : plain.get(t)) {
        if (isFactor(v)) {
          boolean contrasts = hasMargin(plain, t, v);
          // As in R, without an intercept the first factor keeps all its levels.
          int first = contrasts && !lacksConstant ? 1 : 0;
          lacksConstant &= firstFormat && !contrasts;
          term.add(v, first, levelsOf(v).size() - first);
        } else {
          term.add(v, 0, frame.variables().get(v).columnCount());
        }
      }
      add(term);
    }
  }

  /**
   * The columns of a model of format version 1. Without an intercept, it kept all levels of the
   * first factor that would else lose one, which in {@code y ~ x:a + x:b - 1} gave a column more
   * than R has.
   */
  public static Design ofFirstFormat(ModelFrame frame, Map<String, List<String>> levels) {
    return new Design(frame, levels, 0, true);
  }

  /**
   * R's rule: a factor loses its reference level if an earlier term covers the rest of this one.
   */
  private static boolean hasMargin(List<int[]> terms, int term, int factor) {
    int[] rest = Arrays.stream(terms.get(term)).filter(v -> v != factor).toArray();
    return rest.length == 0
        || terms.subList(0, term).stream()
            .anyMatch(
                earlier ->
                    Arrays.stream(rest)
                        .allMatch(v -> Arrays.stream(earlier).anyMatch(other -> other == v)));
  }

  /** A penalty ties the levels to the rest of the model, so all of them keep their columns. */
  private void addPenalised(int[] variables) {
    int first = size();
    Term term = new Term();
    for (int v : variables) {
      term.add(v, 0, isFactor(v) ? levelsOf(v).size() : frame.variables().get(v).columnCount());
    }
    add(term);
    names.subList(first, size()).clear();
    for (PenalisedTerm part : PenalisedTerm.of(this, variables, first)) {
      penalised.add(part);
      names.addAll(part.columnNames(this));
    }
  }

  /**
   * In the order of their columns, which follow all but the zero part's: the smooths, and then the
   * random effects.
   */
  public List<PenalisedTerm> penalised() {
    return Collections.unmodifiableList(penalised);
  }

  /** The number of columns before those. */
  public int plainSize() {
    return penalised.isEmpty() ? size() : penalised.get(0).first;
  }

  /** Whether a column is not among those. */
  public boolean isPlain(int column) {
    return column < plainSize() || isInZeroPart(column);
  }

  private void add(Term term) {
    int end = names.size() + term.width();
    if (end > Limits.COEFFICIENTS) {
      throw new InputException(
          "with the term "
              + nameOf(term, axis -> "")
              + " the model has at least "
              + end
              + " coefficients; the limit is "
              + Limits.COEFFICIENTS);
    } else if (term.width() > 0) {
      slots.addAll(term.slots(frame, names.size()));
    }
    for (int place = 0; place < term.width(); place++) {
      int column = place;
      names.add(nameOf(term, axis -> suffix(axis, axis.indexAt(column))));
      axes.add(term.axes);
      places.add(place);
    }
  }

  /**
   * What a column is the product of: by variable, in the order of its name, the factor's level or
   * the basis' function, or 0 for a plain number. The intercept's is empty.
   */
  public Map<Integer, Integer> partsOf(int column) {
    Map<Integer, Integer> parts = new LinkedHashMap<>();
    axes.get(column).forEach(axis -> parts.put(axis.variable, axis.indexAt(places.get(column))));
    return parts;
  }

  private String nameOf(Term term, Function<Term.Axis, String> suffix) {
    return term.axes.stream()
        .map(axis -> frame.variables().get(axis.variable).name() + suffix.apply(axis))
        .collect(Collectors.joining(":"));
  }

  /** A factor's level, or the number of a basis' function where it has several. */
  private String suffix(Term.Axis axis, int index) {
    if (isFactor(axis.variable)) {
      return levelsOf(axis.variable).get(index);
    }
    return axis.width == 1 ? "" : Integer.toString(index + 1);
  }

  private boolean isFactor(int variable) {
    return frame.variables().get(variable).isFactor();
  }

  public List<String> levelsOf(int variable) {
    return requireNonNull(levels.get(frame.variables().get(variable).name()));
  }

  /** Where a factor's levels in a design with no others stand in this one. */
  public int[] placesOfLevels(int variable, Design narrower) {
    Map<String, Integer> places = new HashMap<>();
    levelsOf(variable).forEach(level -> places.put(level, places.size()));
    return narrower.levelsOf(variable).stream()
        .mapToInt(level -> requireNonNull(places.get(level)))
        .toArray();
  }

  long expectedRows() {
    return expectedRows;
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

  /** What begins the names of one part's columns and terms, as in pscl. */
  public String prefixOf(boolean zeroPart) {
    return frame.formula().zeroPart().isEmpty() ? "" : zeroPart ? "zero_" : "count_";
  }

  /** The number of the last columns that are the zero part's. */
  public int zeroColumns() {
    return size() - firstZeroColumn;
  }

  public boolean isInZeroPart(int column) {
    return column >= firstZeroColumn;
  }

  /** The levels of a response that has classes, whether or not the frame reads it. */
  public List<String> classes() {
    return requireNonNull(levels.get(frame.formula().response().toString()));
  }

  /** The classes that any of some designs has, which share their formula and read its response. */
  public static List<String> classesOf(List<Design> designs) {
    ModelFrame frame = designs.get(0).frame;
    return frame
        .variables()
        .get(frame.response())
        .order()
        .sort(
            designs.stream()
                .flatMap(design -> design.classes().stream())
                .collect(Collectors.toSet()));
  }

  /** The number of columns. With one predictor, each has one coefficient. */
  public int size() {
    return names.size();
  }

  /** The number of values that hold one row: one for each slot. */
  public int width() {
    return slots.size();
  }

  /** The slots of all terms, in order; the intercept's has no variables. */
  public List<Slot> slots() {
    return Collections.unmodifiableList(slots);
  }

  /** An empty batch in which slots of one column are dense and the others sparse. */
  public DesignBatch newBatch() {
    int[] columns = dense.stream().map(s -> slots.get(s).firstColumn()).toArray();
    DesignBatch batch =
        new DesignBatch(size(), columns, slots.size() - columns.length, RowBatch.CAPACITY);
    batch.onVectors =
        (double) expectedRows * pairsOfClasses() * columns.length * columns.length
            >= LEAST_WORK_FOR_VECTORS;
    return batch;
  }

  /**
   * How many products of the columns a row takes: one for each pair of a multinomial's predictors.
   */
  private int pairsOfClasses() {
    boolean unordered =
        frame.response() != ModelFrame.ABSENT
            && frame.variables().get(frame.response()).isUnordered();
    return unordered ? classes().size() * (classes().size() - 1) / 2 : 1;
  }

  /** Fills a batch from {@link #newBatch} with the rows, in the preconditioner's columns. */
  public void fill(FrameBatch rows, Preconditioner preconditioner, DesignBatch batch) {
    fill(rows, preconditioner, batch, new ExpandedRows(frame, rows.size));
  }

  /** The same in a scan, which keeps the room for the bases from batch to batch. */
  public void fill(
      FrameBatch rows, Preconditioner preconditioner, DesignBatch batch, ExpandedRows expanded) {
    int size = rows.size;
    batch.size = size;
    expanded.expand(rows);
    int nextDense = 0;
    int nextSparse = 0;
    for (int s = 0; s < slots.size(); s++) {
      double center = preconditioner.center(s);
      if (dense.get(s)) {
        slots.get(s).fill(expanded, center, batch.dense[nextDense++], batch.scratchColumns());
      } else {
        slots
            .get(s)
            .fill(
                expanded, center, batch.sparseValues[nextSparse], batch.sparseColumns[nextSparse]);
        nextSparse++;
      }
    }
    preconditioner.decorrelate(batch);
    CellProducts.locate(rows, batch);
    Arrays.fill(batch.offset, 0, size, 0);
    for (int o = 0; o < frame.offsetCount(); o++) {
      Vectors.addTo(batch.offset, 1, rows.numbers[frame.predictorCount() + o], size);
    }
    rows.copyWeights(batch.weight);
    rows.copyResponse(batch.response);
  }
}
