package io.subglm.fit.solve;

import io.subglm.design.encode.PenalisedTerm;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Sums;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The penalty β' S β of smooths and random effects, on top of another. S = Σ λ_j S_j is diagonal,
 * also in the working columns. The λ_j are {@link #tunedAt} each point that a solver reaches, so
 * that at its minimum they maximise that point's restricted likelihood, as in mgcv's bam.
 * Immutable.
 */
public final class Smoothing implements Penalty {
  private static final long serialVersionUID = 1L;

  /**
   * Point and λ can chase each other round. After this many tunings, which is more than a
   * well-behaved fit takes, λ goes only half its way.
   */
  private static final int UNDAMPED_TUNINGS = 12;

  private final List<PenalisedTerm> terms;

  /** Whether the information is only a stand-in for a curvature that is not positive. */
  private final boolean observed;

  private final double rows;
  private final double share;
  private final Penalty rest;
  private final int tunings;

  /** Null before the first tuning, when the penalty is zero. */
  private final @Nullable SmoothingChoice choice;

  /** For sums that are this multiple of those of the problem's rows. */
  Smoothing(Problem problem, double share, Penalty rest) {
    terms = problem.coefficients.penalised();
    observed = problem.partOfErrors() == Sums.Part.CURVATURE;
    // The working model takes a degree of freedom for each ancillary parameter, which leaves no
    // residual smaller.
    rows =
        problem.options.glm.estimatesDispersion()
            ? (double) problem.rows + problem.options.glm.likelihood().ancillaries()
            : Double.NaN;
    this.share = share;
    this.rest = rest;
    tunings = 0;
    choice = null;
  }

  private Smoothing(Smoothing earlier, SmoothingChoice choice) {
    terms = earlier.terms;
    observed = earlier.observed;
    rows = earlier.rows;
    share = earlier.share;
    rest = earlier.rest;
    tunings = earlier.tunings + 1;
    this.choice = choice;
  }

  @Override
  public Smoothing tunedAt(Sums sums, double[] beta) {
    Sums whole = sums.scaled(1 / share);
    boolean curved =
        observed
            && whole.has(Sums.Part.INFORMATION)
            && !Cholesky.of(whole.get(Sums.Part.CURVATURE)).isIndefinite();
    return tunedTo(
        () -> new WorkingModel(terms, curved ? whole.withObservedInformation() : whole, beta));
  }

  @Override
  public Smoothing tunedTo(Supplier<WorkingModel> source) {
    WorkingModel model = source.get();
    SmoothingSearch search =
        new SmoothingSearch(new RestrictedLikelihood(model, rows - (double) model.absorbed));
    if (choice != null && tunings >= UNDAMPED_TUNINGS) {
      search.point =
          search.criterion.at(Vectors.scaled(0.5, Vectors.plus(choice.rho, 1, search.point.rho)));
    }

    return new Smoothing(this, new SmoothingChoice(search));
  }

  @Override
  public Optional<SmoothingChoice> smoothing() {
    return Optional.ofNullable(choice);
  }

  /** β may go on with effects that are not among the columns. */
  @Override
  public double valueAt(double[] beta) {
    double value = 0;
    for (int a = 0; choice != null && a < beta.length; a++) {
      value += choice.penalty[a] * beta[a] * beta[a];
    }
    return share * value + rest.valueAt(beta);
  }

  @Override
  public Sums addedTo(Sums sums, double[] beta) {
    Sums others = rest.addedTo(sums, beta);
    return choice == null
        ? others
        : others.plusQuadratic(choice.matrix(sums.score.length).scaled(share), beta);
  }

  @Override
  public Set<Sums.Part> needs() {
    return Set.of(Sums.Part.INFORMATION);
  }

  @Override
  public boolean holds(int element) {
    return rest.holds(element);
  }

  @Override
  public Optional<Inequalities> inequalities() {
    return rest.inequalities();
  }

  @Override
  public Optional<double[]> step(Symmetric matrix, Cholesky factor, double[] score, double[] beta) {
    return rest.step(matrix, factor, score, beta);
  }
}
