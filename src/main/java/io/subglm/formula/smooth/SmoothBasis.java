package io.subglm.formula.smooth;

import io.subglm.error.InputException;
import io.subglm.formula.basis.Basis;
import io.subglm.formula.basis.Hermite;
import io.subglm.formula.basis.Surface;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The columns of a smooth, as cubic splines through values at knots, and the diagonals of its
 * penalties. It is saved with the model. Immutable.
 */
public final class SmoothBasis implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The columns have mean squares near 1, so centring moves their last digits by far less than
   * this.
   */
  private static final double ROUNDING = 1e-12;

  /** By argument. */
  final List<double[]> knots;

  /**
   * By column and knot. For two arguments they run through the grid, the second varying fastest.
   */
  final double[][] values;

  /** The same for the slopes of a smooth of one argument. A surface has natural ones. */
  final double[][] slopes;

  /** By penalty and column. */
  final List<double[]> penalties;

  SmoothBasis(
      List<double[]> knots, double[][] values, double[][] slopes, List<double[]> penalties) {
    this.knots = knots;
    this.values = values;
    this.slopes = slopes;
    this.penalties = penalties;
  }

  /** The basis that {@link #saved} has written for this term. */
  public static SmoothBasis of(SmoothTerm term, Map<String, double[]> saved) {
    Function<String, double[]> field = name -> saved.getOrDefault(name, new double[0]);
    List<double[]> knots = numbered(field, "knots", term.arguments.size());
    List<double[]> penalties = numbered(field, "penalty", term.sizes.length);
    long points = knots.stream().mapToLong(axis -> axis.length).reduce(1, (a, b) -> a * b);
    int columns = penalties.get(0).length;
    double[] values = field.apply("values");
    double[] slopes = field.apply("slopes");
    if (columns == 0
        || values.length != points * columns
        || slopes.length != (knots.size() == 1 ? values.length : 0)
        || !knots.stream().allMatch(SmoothBasis::rise)
        || penalties.stream().anyMatch(penalty -> penalty.length != columns)) {
      throw new InputException("the basis of " + term.label() + " is incomplete");
    }
    return new SmoothBasis(
        knots, rowsOf(values, (int) points), rowsOf(slopes, (int) points), penalties);
  }

  private static List<double[]> numbered(Function<String, double[]> field, String name, int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(k -> field.apply(name + k))
        .collect(Collectors.toList());
  }

  private static boolean rise(double[] knots) {
    return knots.length > 1
        && IntStream.range(1, knots.length).allMatch(i -> knots[i - 1] < knots[i]);
  }

  private static double[][] rowsOf(double[] flat, int length) {
    double[][] rows = new double[flat.length / length][];
    Arrays.setAll(rows, j -> Arrays.copyOfRange(flat, j * length, (j + 1) * length));
    return rows;
  }

  /** Its numbers by name. docs/results.md describes them. */
  public Map<String, double[]> saved() {
    Map<String, double[]> saved = new TreeMap<>();
    IntStream.range(0, knots.size()).forEach(k -> saved.put("knots" + (k + 1), knots.get(k)));
    IntStream.range(0, penalties.size())
        .forEach(k -> saved.put("penalty" + (k + 1), penalties.get(k)));
    saved.put("values", Arrays.stream(values).flatMapToDouble(Arrays::stream).toArray());
    if (knots.size() == 1) {
      saved.put("slopes", Arrays.stream(slopes).flatMapToDouble(Arrays::stream).toArray());
    }
    return saved;
  }

  public int columns() {
    return values.length;
  }

  /** The first and the last knot of an argument. Beyond them a smooth goes on straight. */
  public double[] range(int argument) {
    double[] axis = knots.get(argument);
    return new double[] {axis[0], axis[axis.length - 1]};
  }

  /** By penalty and column. */
  public double[][] penalties() {
    return penalties.stream().map(double[]::clone).toArray(double[][]::new);
  }

  /** For one argument. */
  public Basis curves() {
    return new Hermite(knots.get(0)).basis(values, slopes);
  }

  /** For two. */
  public Surface surface() {
    return Surface.through(knots.get(0), knots.get(1), values);
  }

  /** By column and point, where the points go by argument. */
  double[][] at(double[]... points) {
    int size = points[0].length;
    double[][] result = new double[columns()][size];
    if (knots.size() == 2) {
      surface().expand(points[0], points[1], size, result);
    } else {
      curves().expand(points[0], size, result, new int[columns()][size]);
    }
    return result;
  }

  SmoothBasis scaled(IntToDoubleFunction ofPenalty) {
    List<double[]> scaled = new ArrayList<>();
    penalties.forEach(
        penalty -> scaled.add(Vectors.scaled(ofPenalty.applyAsDouble(scaled.size()), penalty)));
    return new SmoothBasis(knots, values, slopes, scaled);
  }

  /**
   * Without the last column, which is the constant, and with the others' means over these rows at
   * zero.
   */
  SmoothBasis centred(double[] counts, double[]... points) {
    int columns = columns() - 1;
    double[][] atRows = at(points);
    double rows = Arrays.stream(counts).sum();
    double[][] centred = new double[columns][];
    for (int j = 0; j < columns; j++) {
      double mean = Vectors.dot(counts, atRows[j]) / rows;
      centred[j] = Arrays.stream(values[j]).map(value -> value - mean).toArray();
    }
    return new SmoothBasis(
        knots,
        centred,
        Arrays.copyOf(slopes, Math.min(columns, slopes.length)),
        penalties.stream()
            .map(penalty -> Arrays.copyOf(penalty, columns))
            .collect(Collectors.toList()));
  }

  /** By column: how far it lies above the other's, if their columns differ in nothing else. */
  public Optional<double[]> shiftsFrom(SmoothBasis other) {

    boolean same =
        Arrays.deepEquals(knots.toArray(), other.knots.toArray())
            && Arrays.deepEquals(slopes, other.slopes)
            && columns() == other.columns();
    double[] shifts = new double[columns()];
    for (int j = 0; j < shifts.length && same; j++) {
      double[] gaps = Vectors.minus(values[j], other.values[j]);
      shifts[j] = gaps[0];
      same = Arrays.stream(gaps).allMatch(gap -> Math.abs(gap - gaps[0]) <= ROUNDING);
    }
    return same ? Optional.of(shifts) : Optional.empty();
  }
}
