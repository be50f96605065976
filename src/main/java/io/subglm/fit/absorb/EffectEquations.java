package io.subglm.fit.absorb;

import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.Elimination;
import io.subglm.linalg.LaplacianFactor;
import io.subglm.linalg.Vectors;
import io.subglm.linalg.WeightedGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A x = b, with A the effects' block of H. For one factor A is diagonal, and for several it is
 * solved by conjugate gradients. The diagonal is preconditioner enough where the levels are well
 * mixed. On a chain it would take an iteration for each link. But the block of two factors is a
 * graph's Laplacian once the second's signs are changed, so there a {@link LaplacianFactor} for
 * each pair of factors takes over.
 */
final class EffectEquations implements Elimination.Block {
  /** The share of its squared scale that a residual may keep: 10⁵ times the rounding, squared. */
  private static final double RESIDUAL = 1e-22;

  /** Well mixed tables need fewer, and this many cost about as much as the factorisation. */
  private static final int DIAGONAL_ITERATIONS = 100;

  /**
   * Two factors need under a hundred. Three may be nearly tied in ways that no two of them show.
   */
  private static final int MOST_ITERATIONS = 5000;

  private final LevelSums sums;
  private final int kind;
  private final double[] diagonal;
  private final List<FactorPair> factorised = new ArrayList<>();
  private boolean solved = true;

  /** {@code diagonal} is A's, or a larger one that damps the step. */
  EffectEquations(LevelSums sums, int kind, double[] diagonal) {
    this.sums = sums;
    this.kind = kind;
    this.diagonal = diagonal;
  }

  /** Newton's equations for the coefficients, with these effects eliminated. */
  Elimination eliminate() {
    double[][] columns =
        Arrays.copyOfRange(sums.ofLevels, sums.layout.columnsAt(kind), sums.layout.weightAt(kind));
    return new Elimination(
        sums.totals.sums,
        kind == AbsorbedDesign.EXPECTED ? Part.INFORMATION : Part.CURVATURE,
        columns,
        sums.scores(),
        this);
  }

  /** False where A is not positive, or the iterations ran out. */
  boolean isSolved() {
    return solved;
  }

  /** Some solution. A is singular for several factors, but b lies in its range. */
  @Override
  public double[] solve(double[] right, double scale) {
    double[] solution = new double[right.length];
    if (sums.layout.factors() == 1) {
      precondition(right, solution);
    } else if (solved) {
      End end = iterate(right, scale, solution);
      if (end == End.SLOW && factorised.isEmpty()) {
        factorise();
        end = iterate(right, scale, solution);
      }
      solved = end == End.SOLVED;
    }
    return solution;
  }

  /** How the iterations have ended. */
  private enum End {
    SOLVED,
    SLOW,
    NOT_POSITIVE
  }

  private End iterate(double[] right, double scale, double[] solution) {
    Arrays.fill(solution, 0);
    double[] residual = right.clone();
    double[] direction = new double[right.length];
    double[] work = new double[right.length];
    double size = precondition(right, direction);
    double enough = RESIDUAL * Math.max(scale, size);
    for (int iteration = 0; size > enough; iteration++) {
      multiply(direction, work);
      double curvature = Vectors.dot(direction, work);
      if (!(curvature > 0)
          || iteration == (factorised.isEmpty() ? DIAGONAL_ITERATIONS : MOST_ITERATIONS)) {
        return curvature > 0 ? End.SLOW : End.NOT_POSITIVE;
      }
      Vectors.addTo(solution, size / curvature, direction, right.length);
      Vectors.addTo(residual, -size / curvature, work, right.length);
      double next = precondition(residual, work);
      for (int level = 0; level < right.length; level++) {
        direction[level] = work[level] + next / size * direction[level];
      }
      size = next;
    }
    return End.SOLVED;
  }

  private void factorise() {
    Capacity.checkForFactorising(sums.layout, sums.pairs);
    for (int later = 1; later < sums.layout.factors(); later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        factorised.add(new FactorPair(earlier, later));
      }
    }
  }

  /** Writes about A⁻¹ r and returns its product with r. A level without rows stays at zero. */
  private double precondition(double[] residual, double[] result) {
    if (factorised.isEmpty()) {
      for (int level = 0; level < result.length; level++) {
        result[level] = diagonal[level] > 0 ? residual[level] / diagonal[level] : 0;
      }
    } else {
      Arrays.fill(result, 0);
      factorised.forEach(pair -> pair.addSolution(residual, result));
    }
    return Vectors.dot(residual, result);
  }

  private void multiply(double[] vector, double[] result) {
    Vectors.multiply(result, diagonal, vector, vector.length);
    int[] first = sums.first;
    int[] second = sums.second;
    double[] offDiagonal = sums.ofPairs[kind];
    for (int pair = 0; pair < sums.pairs; pair++) {
      result[first[pair]] += offDiagonal[pair] * vector[second[pair]];
      result[second[pair]] += offDiagonal[pair] * vector[first[pair]];
    }
  }

  /** The block of two factors. Its vertices are the earlier one's levels, and then the later's. */
  private final class FactorPair {
    private final int[] levels;
    private final int earlierLevels;
    private final LaplacianFactor factor;

    FactorPair(int earlier, int later) {
      AbsorbedDesign layout = sums.layout;
      levels = IntStream.concat(layout.levelsOf(earlier), layout.levelsOf(later)).toArray();
      earlierLevels = layout.starts[earlier + 1] - layout.starts[earlier];
      int[] pairs = sums.pairsOf(earlier, later).toArray();
      WeightedGraph graph = new WeightedGraph(levels.length, pairs.length);
      for (int pair : pairs) {
        // The observed curvature of a few rows can be negative.
        double weight = sums.ofPairs[kind][pair];
        graph.connect(
            sums.first[pair] - layout.starts[earlier],
            sums.second[pair] - layout.starts[later] + earlierLevels,
            weight > 0 ? weight : sums.ofPairs[AbsorbedDesign.EXPECTED][pair]);
      }
      double[] weights = sums.weights(kind);
      factor =
          new LaplacianFactor(
              graph,
              Arrays.stream(levels)
                  .mapToDouble(level -> diagonal[level] - weights[level])
                  .toArray());
    }

    void addSolution(double[] right, double[] result) {
      double[] part = new double[levels.length];
      Arrays.setAll(part, v -> v < earlierLevels ? right[levels[v]] : -right[levels[v]]);
      factor.solve(part);
      for (int v = 0; v < part.length; v++) {
        result[levels[v]] += v < earlierLevels ? part[v] : -part[v];
      }
    }
  }
}
