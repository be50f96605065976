package io.subglm.formula.basis;

import io.subglm.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/** Makes the B-splines and the natural cubic splines of a set of knots, as R's bs() and ns(). */
public final class Splines {
  /** The degree of a natural spline. */
  public static final int CUBIC = 3;

  private final int degree;

  /** All knots in order, with each boundary knot degree + 1 times. */
  private final double[] knots;

  private final double[] breaks;

  /** The interior knots lie from {@code left} to {@code right}, and left is less than right. */
  public Splines(double[] interior, double left, double right, int degree) {
    this.degree = degree;
    knots = Arrays.copyOf(interior, interior.length + 2 * (degree + 1));
    Arrays.fill(knots, interior.length, knots.length, left);
    Arrays.fill(knots, knots.length - degree - 1, knots.length, right);
    Arrays.setAll(knots, k -> knots[k] + 0.0); // −0 and 0 are one knot.
    Arrays.sort(knots);
    breaks = Arrays.stream(knots).distinct().toArray();
  }

  /** Beyond a boundary knot each goes on as the polynomial that it was just inside. */
  public Basis bSplines(boolean intercept) {
    return new PiecewisePolynomials(breaks, pieces(intercept));
  }

  /**
   * The combinations of the B-splines that have no curvature at the boundary knots and are straight
   * beyond them. Of the many bases of that space, R's is what two Householder reflections leave
   * after they have turned the two constraints into the first two coordinates.
   */
  public Basis natural(boolean intercept) {
    double[][][] pieces = pieces(intercept);
    List<double[][]> ends = List.of(pieces[0], pieces[pieces.length - 1]);
    for (int constraint = 0; constraint < ends.size(); constraint++) {
      double[] curvatures = Arrays.stream(ends.get(constraint)).mapToDouble(c -> c[2]).toArray();
      double[] normal = householder(curvatures, constraint);
      for (double[][] piece : pieces) {
        reflect(piece, normal);
      }
    }
    for (double[][] end : ends) {
      for (double[] polynomial : end) {
        Arrays.fill(polynomial, 2, polynomial.length, 0);
      }
    }
    Arrays.setAll(pieces, p -> Arrays.copyOfRange(pieces[p], ends.size(), pieces[p].length));
    return new PiecewisePolynomials(breaks, pieces);
  }

  /** The v of length √2 for which I − v v' clears a vector after its element {@code pivot}. */
  private static double[] householder(double[] vector, int pivot) {
    double[] normal = vector.clone();
    Arrays.fill(normal, 0, pivot, 0);
    double length = Math.sqrt(Vectors.dot(normal, normal));
    normal[pivot] += normal[pivot] < 0 ? -length : length;
    double scale = Math.sqrt(2 / Vectors.dot(normal, normal));
    Arrays.setAll(normal, j -> normal[j] * scale);
    return normal;
  }

  private static void reflect(double[][] piece, double[] normal) {
    double[] along = new double[piece[0].length];
    for (int j = 0; j < piece.length; j++) {
      Vectors.addTo(along, normal[j], piece[j], along.length);
    }
    for (int j = 0; j < piece.length; j++) {
      Vectors.addTo(piece[j], -normal[j], along, along.length);
    }
  }

  /** By piece, B-spline and power, laid out for {@link PiecewisePolynomials}. */
  private double[][][] pieces(boolean intercept) {
    double[][][] pieces = new double[breaks.length + 1][][];
    for (int p = 0; p < pieces.length; p++) {
      double origin = breaks[Math.max(p - 1, 0)];
      int interval = Intervals.atMost(knots, Math.min(origin, breaks[breaks.length - 2])) - 1;
      boolean tied = p == breaks.length && interval < knots.length - 2 * (degree + 1);
      double[][] all = tied ? indicator() : polynomials(interval, origin);
      pieces[p] = intercept ? all : Arrays.copyOfRange(all, 1, all.length);
    }
    return pieces;
  }

  /**
   * Where more interior knots than the degree fall on the upper boundary, some B-splines have no
   * interval at all. R makes one of them the indicator of that boundary.
   */
  private double[][] indicator() {
    double[][] splines = new double[knots.length - degree - 1][degree + 1];
    splines[splines.length - degree - 1][0] = 1;
    return splines;
  }

  /**
   * Every B-spline on the interval after a knot, in powers of x − origin, by the recurrence of Cox
   * and de Boor: B_{j,d} = w_j B_{j,d−1} + (1 − w_{j+1}) B_{j+1,d−1}, where w_j is (x − t_j) /
   * (t_{j+d} − t_j).
   */
  private double[][] polynomials(int interval, double origin) {
    double[][] splines = new double[knots.length - degree - 1][degree + 1];
    splines[interval][0] = 1;
    for (int d = 1; d <= degree; d++) {
      for (int j = interval - d + 1; j <= interval; j++) {
        double[] lower = splines[j];
        double span = knots[j + d] - knots[j];
        splines[j] = new double[degree + 1];
        addTimesLine(splines[j], lower, (origin - knots[j]) / span, 1 / span);
        addTimesLine(splines[j - 1], lower, (knots[j + d] - origin) / span, -1 / span);
      }
    }
    return splines;
  }

  /** sum += polynomial × (constant + slope u). */
  private static void addTimesLine(
      double[] sum, double[] polynomial, double constant, double slope) {
    for (int power = 0; power + 1 < sum.length; power++) {
      sum[power] += constant * polynomial[power];
      sum[power + 1] += slope * polynomial[power];
    }
  }
}
