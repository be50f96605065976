package io.subglm.formula.smooth;

import io.subglm.formula.learn.DistinctPoints;
import io.subglm.formula.learn.DistinctValues;
import io.subglm.formula.smooth.SmoothTerm.Kind;
import io.subglm.linalg.Vectors;
import io.subglm.step.Mergeable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/** The values that a smooth's arguments take in the usable rows, from which its basis is built. */
public final class SmoothValues implements Mergeable<SmoothValues> {
  private static final long serialVersionUID = 1L;

  /**
   * A part of a table that holds each of its values this often has probably missed none: by Good
   * and Turing, the unseen values are about as frequent as those seen once.
   */
  private static final int OFTEN = 2;

  /** The grid of a thin plate surface has about this many lines for each root of k. */
  private static final int LINES_PER_ROOT = 5;

  /** One less the squared correlation, below which points lie on a line but for rounding. */
  private static final double COLLINEAR = 1e-12;

  private final SmoothTerm term;

  /** By argument. */
  public final List<DistinctValues> values = new ArrayList<>();

  /**
   * By argument: the entries of the dictionaries that its rows came with, whether a row has them or
   * not.
   */
  public final List<DistinctValues> listed = new ArrayList<>();

  /** Empty for one argument. */
  public final DistinctPoints points = new DistinctPoints();

  public SmoothValues(SmoothTerm term) {
    this.term = term;
    for (int a = 0; a < term.arguments.size(); a++) {
      values.add(new DistinctValues());
      listed.add(new DistinctValues());
    }
  }

  @Override
  public void combine(SmoothValues other) {
    for (int a = 0; a < values.size(); a++) {
      values.get(a).combine(other.values.get(a));
      listed.get(a).combine(other.listed.get(a));
    }
    points.combine(other.points);
  }

  /**
   * For a part of a table: the values that all rows will probably have, by argument.
   *
   * @param allUsable whether no row was left out, so that all of a dictionary is likely to be used
   */
  public Optional<List<DistinctValues>> likely(boolean allUsable) {
    List<DistinctValues> likely = new ArrayList<>();
    for (int a = 0; a < values.size(); a++) {
      DistinctValues both = new DistinctValues();
      both.combine(values.get(a));
      both.combine(listed.get(a));
      if (allUsable && !both.isPooled() && both.counts().length == listed.get(a).counts().length) {
        likely.add(both);
      } else if (!values.get(a).isPooled() && areOften(values.get(a).counts())) {
        likely.add(values.get(a));
      } else {
        return Optional.empty();
      }
    }
    return isThinPlateSurface() && !areOften(points.first(Integer.MAX_VALUE)[2])
        ? Optional.empty()
        : Optional.of(likely);
  }

  /**
   * Whether a list of all rows' values could give a guess: they are few enough to be told apart.
   */
  public boolean isListable() {
    return !isThinPlateSurface() && values.stream().noneMatch(DistinctValues::isPooled);
  }

  private static boolean areOften(double[] counts) {
    return Arrays.stream(counts).allMatch(count -> count >= OFTEN);
  }

  private boolean isThinPlateSurface() {
    return term.kind == Kind.TP && values.size() == 2;
  }

  /** For all rows. A smooth that is not multiplied by a number is centred. */
  public SmoothBasis basis(boolean centres) {
    return basis(values, centres);
  }

  /** The same on other values. It is centred on the rows that have been met. */
  public SmoothBasis basis(List<DistinctValues> distinct, boolean centres) {
    SmoothBasis whole =
        term.kind == Kind.TENSOR
            ? tensor(distinct)
            : isThinPlateSurface() ? surface(distinct) : curves(distinct.get(0));
    if (!whole.saved().values().stream()
        .flatMapToDouble(Arrays::stream)
        .allMatch(Double::isFinite)) {
      throw term.call.error(
          "the values of "
              + term.label()
              + " lie too far apart or too close; rescale or transform them");
    } else if (!centres) {
      return whole;
    }
    double[][] pairs = points.first(Integer.MAX_VALUE);
    return values.size() == 2
        ? whole.centred(pairs[2], pairs[0], pairs[1])
        : whole.centred(values.get(0).counts(), values.get(0).result());
  }

  /** k, or the number of different values where that is less. */
  private int sizeFor(int penalty, int different, String what) {
    if (different < term.leastSize()) {
      throw term.call.error(
          String.format(
              Locale.ROOT,
              "%s needs at least %d different values of %s, and the usable rows have %d; use a plain term or a factor",
              term.label(),
              term.leastSize(),
              what,
              different));
    }
    return Math.min(term.sizes[penalty], different);
  }

  private SmoothBasis curves(DistinctValues distinct) {
    DistinctValues all = term.ends.length == 0 ? distinct : withEnds(distinct);
    double[] x = all.result();
    int size = sizeFor(0, x.length, term.arguments.get(0).toString());
    if (term.kind == Kind.PS) {
      // The rows of B-splines add up to 1, and the differences' matrix has the 1-norm 16, or 12.
      return CubicSplines.differences(x[0], x[x.length - 1], size)
          .scaled(k -> size > 4 ? 1 / 16.0 : 1 / 12.0);
    } else if (term.kind == Kind.TP) {
      double[] knots = x.length > ThinPlate.MOST_POINTS ? all.spread(ThinPlate.MOST_POINTS) : x;
      return relativeToSmoothest(CubicSplines.thinPlate(knots, size));
    }
    boolean cyclic = term.kind == Kind.CC;
    SmoothBasis basis =
        cyclic ? CubicSplines.cyclic(all.spread(size)) : CubicSplines.natural(all.spread(size));
    return basis.scaled(k -> square(largest(reaches(basis, distinct.result()))) / norm(basis));
  }

  private DistinctValues withEnds(DistinctValues distinct) {
    DistinctValues all = new DistinctValues();
    all.combine(distinct);
    Arrays.stream(term.ends).forEach(end -> all.add(end, 1));
    double[] x = all.result();
    if (x[0] < term.ends[0] || x[x.length - 1] > term.ends[1]) {
      throw term.call.error(
          "some values of " + term.arguments.get(0) + " lie outside the cycle that 'knots' gives");
    }
    return all;
  }

  /** Products of two natural splines, each penalised along its own axis at the other's knots. */
  private SmoothBasis tensor(List<DistinctValues> distinct) {
    SmoothBasis[] margins = new SmoothBasis[2];
    double[][] pairs = points.first(Integer.MAX_VALUE);
    for (int a = 0; a < 2; a++) {
      double[] x = distinct.get(a).result();
      margins[a] =
          CubicSplines.natural(
              distinct.get(a).spread(sizeFor(a, x.length, term.arguments.get(a).toString())));
      pairs[a] = reaches(margins[a], pairs[a]);
    }
    int second = margins[1].columns();
    int columns = margins[0].columns() * second;
    double[][] products = new double[columns][columns];
    double[][] penalties = new double[2][columns];
    for (int j = 0; j < columns; j++) {
      double[] left = margins[0].values[j / second];
      double[] right = margins[1].values[j % second];
      Arrays.setAll(products[j], at -> left[at / second] * right[at % second]);
      penalties[0][j] = margins[0].penalties.get(0)[j / second] * second;
      penalties[1][j] = margins[1].penalties.get(0)[j % second] * margins[0].columns();
    }
    Vectors.multiply(pairs[0], pairs[0], pairs[1], pairs[0].length);
    double squaredReach = square(largest(pairs[0]));
    return new SmoothBasis(
            List.of(margins[0].knots.get(0), margins[1].knots.get(0)),
            products,
            new double[0][],
            List.of(penalties))
        .scaled(a -> squaredReach / norm(margins[a]));
  }

  private SmoothBasis surface(List<DistinctValues> distinct) {
    double[][] chosen = points.first(ThinPlate.MOST_POINTS);
    int size = sizeFor(0, chosen[0].length, "the pair");
    if (!(1 - square(new PearsonsCorrelation().correlation(chosen[0], chosen[1])) > COLLINEAR)) {
      throw term.call.error(
          "the points of " + term.label() + " lie on one line; smooth one of the two columns");
    }
    int lines = (int) (LINES_PER_ROOT * Math.sqrt(size));
    return relativeToSmoothest(
        ThinPlate.onGrid(
            chosen[0],
            chosen[1],
            size,
            grid(distinct.get(0), lines),
            grid(distinct.get(1), lines)));
  }

  /**
   * Lines at even steps of a mixture of the values' ranks and their size. One more lies beyond each
   * end, where a natural spline may then be straight.
   */
  private static double[] grid(DistinctValues distinct, int count) {
    double[] grid = new double[count + 2];
    double[] ranked = distinct.spread(count);
    for (int k = 0; k < count; k++) {
      grid[k + 1] = (ranked[k] + ranked[0] + (ranked[count - 1] - ranked[0]) * k / (count - 1)) / 2;
    }
    grid[0] = 2 * grid[1] - grid[2];
    grid[count + 1] = 2 * grid[count] - grid[count - 1];
    return grid;
  }

  /** A thin plate's penalty is 1 for its smoothest function of mean square 1. */
  private static SmoothBasis relativeToSmoothest(SmoothBasis basis) {
    return basis.scaled(k -> 1 / basis.penalties.get(0)[0]);
  }

  /**
   * mgcv scales a penalty by ‖X‖∞² / ‖S‖₁, where the coefficients are the values at the knots. ‖X‖∞
   * is the largest of these: at each x, the sum of the sizes of the splines that are 1 at one knot.
   */
  private static double[] reaches(SmoothBasis basis, double[] x) {
    List<double[]> atRows = List.of(basis.at(x));
    double[] sums = new double[x.length];
    for (int knot = 0; knot < basis.columns(); knot++) {
      double[] cardinal = Vectors.combination(coefficientsOfCardinal(basis, knot), atRows);
      Arrays.setAll(sums, i -> sums[i] + Math.abs(cardinal[i]));
    }
    return sums;
  }

  private static double largest(double[] values) {
    return Arrays.stream(values).max().orElseThrow();
  }

  /** ‖S‖₁ for the same coefficients. */
  private static double norm(SmoothBasis basis) {
    int size = basis.columns();
    double largest = 0;
    for (int knot = 0; knot < size; knot++) {
      double[] weighted = coefficientsOfCardinal(basis, knot);
      Vectors.multiply(weighted, weighted, basis.penalties.get(0), size);
      largest =
          Math.max(
              largest,
              IntStream.range(0, size)
                  .mapToDouble(
                      other ->
                          Math.abs(Vectors.dot(weighted, coefficientsOfCardinal(basis, other))))
                  .sum());
    }
    return largest;
  }

  /** The functions are orthonormal on as many knots as they are. */
  private static double[] coefficientsOfCardinal(SmoothBasis basis, int knot) {
    return Arrays.stream(basis.values)
        .mapToDouble(function -> function[knot] / basis.columns())
        .toArray();
  }

  private static double square(double x) {
    return x * x;
  }
}
