package io.subglm.fit.solve;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.PenalisedTerm;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The weighted least-squares problem that Fisher's scoring makes of a fit at one point. Its
 * residual sum of squares after a step δ is Pearson's statistic − 2 U'δ + δ' H δ. A point has the
 * working coefficients, and after them any random effects that are not among the columns.
 */
public final class WorkingModel {
  /** With fewer levels, eliminating them saves less than it takes. */
  private static final int LEAST_ELIMINATED = 50;

  final List<PenalisedTerm> terms;
  final Symmetric information;
  final double[] score;
  final double[] point;
  double pearson;

  /** The rank of the absorbed effects. */
  long absorbed;

  final @Nullable LevelBlock block;

  /** The least residual sum of squares that is not rounding. */
  final double rounding;

  /** That of a design which has all its random effects as columns. */
  WorkingModel(List<PenalisedTerm> terms, Sums sums, double[] beta) {
    this(
        terms,
        sums,
        sums.score,
        beta,
        terms.stream()
            .filter(term -> term.random != null && term.size() >= LEAST_ELIMINATED)
            .max(Comparator.comparingInt(PenalisedTerm::size))
            .map(term -> LevelBlock.of(term, sums.get(Part.INFORMATION)))
            .orElse(null));
  }

  /** That of a design with further random effects, which have these scores. */
  public WorkingModel(Design design, Sums sums, double[] point, LevelBlock block, double[] scores) {
    this(
        Stream.concat(design.penalised().stream(), Stream.of(block.term))
            .collect(Collectors.toList()),
        sums,
        Vectors.joined(sums.score, scores),
        point,
        block);
  }

  /** That of equations from which so many absorbed effects have been eliminated. */
  public WorkingModel(Design design, Elimination equations, double[] beta, long absorbed) {
    this(design.penalised(), equations.profiled, beta);
    this.absorbed = absorbed;
    pearson -= equations.ownDecrement;
  }

  private WorkingModel(
      List<PenalisedTerm> terms,
      Sums sums,
      double[] score,
      double[] point,
      @Nullable LevelBlock block) {
    this.terms = terms;
    this.score = score;
    this.point = point;
    this.block = block;
    information = sums.get(Part.INFORMATION);
    pearson = sums.pearson;
    rounding = Math.max(sums.rounding(), Double.MIN_NORMAL);
  }

  boolean isEliminated(int element) {
    return block != null && block.holds(element);
  }

  /** An element's own information. */
  double diagonal(int element) {
    return block != null && block.holds(element)
        ? block.weights[element - block.term.first]
        : information.get(element, element);
  }

  /** H + S for the elements that are not eliminated, where S has this diagonal. */
  Symmetric reduced(double[] penalty) {
    Symmetric matrix = information.copy();
    for (int j = 0; j < matrix.order(); j++) {
      matrix.lowerRow(j)[j] += penalty[j];
    }
    if (block != null) {
      block.eliminate(penalty[block.term.first], matrix);
    }
    return matrix;
  }

  /** (H + S)⁻¹ times a vector, given the factor of the {@link #reduced} matrix. */
  double[] solve(double[] penalty, Cholesky factor, double[] right) {
    return block == null
        ? factor.solve(right)
        : block.solve(penalty[block.term.first], factor, right);
  }
}
