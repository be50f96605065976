package io.subglm.formula.basis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;

/** A basis whose functions are polynomials between breaks. A row costs only its non-zeros. */
final class PiecewisePolynomials implements Basis {
  private static final long serialVersionUID = 1L;

  /**
   * All columns are held where they are at most this many times the non-zeros. A dense product
   * streams through memory and a sparse one scatters, which costs several times as much a pair.
   */
  private static final int DENSE_UP_TO = 2;

  private final double[] breaks;
  private final int columns;
  private final int powers;

  /** By slot and piece. */
  private final int[][] columnOfPiece;

  /** By slot, and then by piece and power in one run. */
  private final double[][] coefficients;

  /**
   * Piece p follows break p − 1 and is in powers of the distance from it. Piece 0 lies before the
   * first break, and is in powers of the distance from that.
   *
   * @param pieces the coefficients by piece, column and power
   */
  PiecewisePolynomials(double[] breaks, double[][][] pieces) {
    this.breaks = breaks;
    columns = pieces[0].length;
    powers = pieces[0][0].length;
    List<BitSet> used =
        Arrays.stream(pieces).map(PiecewisePolynomials::nonZeros).collect(Collectors.toList());
    int most = used.stream().mapToInt(BitSet::cardinality).max().orElse(0);
    int slots = columns <= DENSE_UP_TO * most ? columns : most;
    columnOfPiece = new int[slots][pieces.length];
    coefficients = new double[slots][pieces.length * powers];
    for (int p = 0; p < pieces.length; p++) {
      BitSet held = used.get(p);
      while (held.cardinality() < slots) {
        held.set(held.nextClearBit(0));
      }
      int[] ascending = held.stream().toArray();
      for (int s = 0; s < slots; s++) {
        columnOfPiece[s][p] = ascending[s];
        System.arraycopy(pieces[p][ascending[s]], 0, coefficients[s], p * powers, powers);
      }
    }
  }

  private static BitSet nonZeros(double[][] piece) {
    BitSet used = new BitSet();
    for (int j = 0; j < piece.length; j++) {
      for (double coefficient : piece[j]) {
        used.set(j, used.get(j) || coefficient != 0);
      }
    }
    return used;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public int slots() {
    return coefficients.length;
  }

  @Override
  public void expand(double[] x, int size, double[][] values, int[][] columnsOfSlots) {
    int[] pieces = new int[size];
    double[] distances = new double[size];
    for (int i = 0; i < size; i++) {
      pieces[i] = Intervals.atMost(breaks, x[i]);
      distances[i] = x[i] - breaks[Math.max(pieces[i] - 1, 0)];
    }
    for (int s = 0; s < coefficients.length; s++) {
      evaluate(coefficients[s], pieces, distances, values[s]);
      if (coefficients.length == columns) {
        Arrays.fill(columnsOfSlots[s], 0, size, s);
        continue;
      }
      for (int i = 0; i < size; i++) {
        columnsOfSlots[s][i] = columnOfPiece[s][pieces[i]];
      }
    }
  }

  @Override
  public Curve combination(double[] weights) {
    double[][] nodes = new double[breaks.length + 1][powers - 1];
    double[][] sums = new double[breaks.length + 1][powers];
    for (int p = 0; p < sums.length; p++) {
      Arrays.fill(nodes[p], breaks[Math.max(p - 1, 0)]);
      for (int s = 0; s < coefficients.length; s++) {
        for (int power = 0; power < powers; power++) {
          sums[p][power] += weights[columnOfPiece[s][p]] * coefficients[s][p * powers + power];
        }
      }
    }
    return new Curve(breaks.clone(), nodes, sums);
  }

  /** Horner's rule, a power at a time for all rows. The usual cubic takes one pass. */
  private void evaluate(double[] run, int[] pieces, double[] distances, double[] values) {
    if (powers == Splines.CUBIC + 1) {
      for (int i = 0; i < pieces.length; i++) {
        int at = pieces[i] * powers;
        double u = distances[i];
        values[i] = ((run[at + 3] * u + run[at + 2]) * u + run[at + 1]) * u + run[at];
      }
      return;
    }
    Arrays.fill(values, 0, pieces.length, 0);
    for (int power = powers - 1; power >= 0; power--) {
      for (int i = 0; i < pieces.length; i++) {
        values[i] = values[i] * distances[i] + run[pieces[i] * powers + power];
      }
    }
  }
}
