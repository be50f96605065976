package io.subglm.fit.solve;

import io.subglm.design.encode.Preconditioner;
import io.subglm.family.Glm;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which coefficients the data determine. A column that adds nothing to the earlier ones is aliased.
 * A direction in which only perfectly fitted rows move is separated: the deviance falls along it
 * for ever. A steep fit looks the same from the sums, and {@link SeparatingDirection} tells them
 * apart.
 */
public final class Identification implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * A direction is separated below this share of the information that typical rows would give. The
   * solver stops a separated direction near 10⁻¹⁰, which leaves a factor of 100.
   */
  private static final double FLAT = 1e-8;

  /**
   * Or below this share, where the rest of the information is too close to rounding to go on. It is
   * ten times the most that perfectly fitted rows can have left.
   */
  private static final double FLAT_NEAR_ROUNDING = 1e-3;

  /**
   * A coefficient is concerned when it moves at least this share of what the most concerned does.
   * Less is noise: it is the root of {@link Cholesky#RANK_TOLERANCE}.
   */
  private static final double CONCERNED = 1e-5;

  /** For a column that is known to add something, only rounding itself is too little. */
  private static final double FULL_RANK_TOLERANCE = Cholesky.RANK_TOLERANCE / 100;

  private final Preconditioner preconditioner;
  private final int order;
  private final Cholesky all;
  private final Cholesky informative;

  /** By aliased column: the change of β that alters no η, is 1 there and 0 at the other aliased. */
  private final Map<Integer, double[]> aliases = new TreeMap<>();

  private final BitSet overlapping;
  private final boolean[] separated;
  private @Nullable Cholesky observed;
  private boolean atPeak = true;

  /** Judges by the information in the sums. Under a penalty no mean is separated. */
  public static Identification of(Sums sums, Problem problem) {
    Symmetric information = sums.get(Part.INFORMATION);
    Glm glm = problem.options.glm;
    Identification found =
        sums.has(Part.PERFECTLY_FITTED) && (!problem.options.isPenalised() || glm.isJoint())
            ? new Identification(
                Cholesky.of(sums.withPerfectlyFitted(Part.INFORMATION, 1)),
                information,
                sums.overlapping,
                problem)
            : new Identification(Cholesky.of(information), null, sums.overlapping, problem);
    if (glm.isJoint() && !glm.isCanonical() && !problem.hasLambda()) {
      found.observe(sums.get(Part.CURVATURE));
    }
    return found;
  }

  private void observe(Symmetric curvature) {
    Cholesky factor = Cholesky.without(curvature, informative::isSkipped);
    atPeak = factor.rank() == informative.rank();
    observed = atPeak ? factor : null;
  }

  /** Whether the errors come from the curvature, for which the information only stands in. */
  public boolean hasObservedErrors() {
    return observed != null;
  }

  /** False where they should, but the curvature is flat or negative in some direction. */
  public boolean isAtPeak() {
    return atPeak;
  }

  /** By a factor of the information that has skipped the aliased columns. */
  public static Identification ofAliases(Cholesky factor, Problem problem) {
    return new Identification(factor, null, new BitSet(), problem);
  }

  /**
   * {@code all} counts the perfectly fitted rows as typical ones; without any, there is no other
   * information.
   */
  private Identification(
      Cholesky all, @Nullable Symmetric information, BitSet overlapping, Problem problem) {
    this.all = all;
    this.overlapping = overlapping;
    preconditioner = problem.preconditioner;
    order = all.order();
    informative =
        information != null
            ? Cholesky.withFloor(information, j -> flatBelow(j, information.get(j, j)))
            : all;
    separated = new boolean[order];
    findAliases();
    if (hasSeparation()) {
      findSeparated();
    }
  }

  private double flatBelow(int column, double diagonal) {
    if (all.isSkipped(column)) {
      return Double.POSITIVE_INFINITY;
    } else if (overlapping.get(column)) {
      return FULL_RANK_TOLERANCE * diagonal;
    }
    double typical = all.pivot(column);
    return Math.max(FLAT * typical, Math.min(FLAT * diagonal, FLAT_NEAR_ROUNDING * typical));
  }

  /** Whether the information gives out at this column, though the rows tell it from the others. */
  private boolean isFlat(int column) {
    return informative.isSkipped(column) && !all.isSkipped(column);
  }

  private void findAliases() {
    for (int j = 0; j < order; j++) {
      if (all.isSkipped(j)) {
        double[] alias = toReported(all.nullVector(j));
        double pivot = alias[j];
        Arrays.setAll(alias, k -> alias[k] / pivot);
        for (double[] earlier : aliases.values()) {
          if (earlier[j] != 0) {
            Vectors.addTo(earlier, -earlier[j], alias, order);
          }
        }
        aliases.put(j, alias);
      }
    }
  }

  private void findSeparated() {
    // Moves are set against a coefficient's error, which is large where its fit is steep.
    Symmetric scales = all.inverse().add(1, informative.inverse()).transformed(this::toReported);
    for (int j = 0; j < order; j++) {
      if (isFlat(j) && !overlapping.get(j)) {
        double[] moves = toReported(informative.nullVector(j));
        Arrays.setAll(
            moves, k -> isAliased(k) ? 0 : Math.abs(moves[k]) / Math.sqrt(scales.get(k, k)));
        double largest = Arrays.stream(moves).max().orElse(0);
        for (int k = 0; k < order; k++) {
          separated[k] |= moves[k] > CONCERNED * largest;
        }
      }
    }
  }

  /** From working coefficients to R's: the design's columns, with zero for the aliased ones. */
  public double[] toReported(double[] working) {
    double[] beta = preconditioner.toDesignCoefficients(working);
    aliases.forEach(
        (column, alias) -> {
          if (beta[column] != 0) {
            Vectors.addTo(beta, -beta[column], alias, order);
          }
        });
    return beta;
  }

  /**
   * The columns of the design that take part in an alias, judged by their lengths in these sums.
   */
  public BitSet tiedColumns(Sums sums) {
    Symmetric lengths = sums.get(Part.INFORMATION).transformed(preconditioner::toDesignRow);
    BitSet tied = new BitSet();
    aliases.forEach(
        (column, alias) ->
            IntStream.range(0, order)
                .filter(
                    j ->
                        j == column
                            || alias[j] * alias[j] * lengths.get(j, j)
                                > CONCERNED * CONCERNED * lengths.get(column, column))
                .forEach(tied::set));
    return tied;
  }

  public boolean isAliased(int coefficient) {
    return all.isSkipped(coefficient);
  }

  public boolean isSeparated(int coefficient) {
    return separated[coefficient];
  }

  public boolean isEstimable(int coefficient) {
    return !isAliased(coefficient) && !isSeparated(coefficient);
  }

  public boolean hasSeparation() {
    return IntStream.range(0, order).anyMatch(j -> isFlat(j) && !overlapping.get(j));
  }

  /** The directions without information, of unit length where all rows count as typical ones. */
  public List<double[]> flatDirections() {
    return flatColumns().stream()
        .filter(j -> !overlapping.get(j))
        .mapToObj(j -> Vectors.scaled(1 / Math.sqrt(all.pivot(j)), informative.nullVector(j)))
        .collect(Collectors.toList());
  }

  /** The columns at which the information gives out. */
  public BitSet flatColumns() {
    BitSet flat = new BitSet();
    IntStream.range(0, order).filter(this::isFlat).forEach(flat::set);
    return flat;
  }

  /** Whether a finite fit exists, but so steep a one that rounding swamps its information. */
  public boolean isTooSteep() {
    return overlapping.stream().anyMatch(this::isFlat);
  }

  /** Whether the information has a negative direction, which a poor estimate of it can have. */
  public boolean isIndefinite() {
    return all.isIndefinite();
  }

  /** The inverse information in the directions that the data determine. */
  public Symmetric inverseInformation() {
    return (observed != null ? observed : informative).inverse();
  }

  /** Factorises a Jacobian in those same directions. */
  public Cholesky factorise(Symmetric jacobian) {
    return Cholesky.withFloor(
        jacobian,
        j ->
            informative.isSkipped(j)
                ? Double.POSITIVE_INFINITY
                : FULL_RANK_TOLERANCE * Math.abs(jacobian.get(j, j)));
  }
}
