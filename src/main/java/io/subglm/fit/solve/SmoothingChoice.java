package io.subglm.fit.solve;

import io.subglm.design.encode.PenalisedTerm;
import io.subglm.fit.sketch.SamplingError;
import io.subglm.linalg.Eigen;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;

/** The smoothing parameters that a search has found, and what goes with them. Immutable. */
public final class SmoothingChoice implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The design's, and then any random effects that are not among its columns. */
  public final List<PenalisedTerm> terms;

  /** Whether they are at an optimum. */
  public final boolean found;

  /** log λ, for each penalty of each term. */
  final double[] rho;

  /** By element of a point: the diagonal of S. */
  final double[] penalty;

  private final double[] shrinkage;
  private final double[] information;
  private final BitSet slackest = new BitSet();

  /** How β moves with the score through λ, beside its direct (H + S)⁻¹. */
  private final Symmetric indirect;

  /** How it moves with Pearson's statistic, through the dispersion and λ. */
  private final double[] byPearson;

  SmoothingChoice(SmoothingSearch search) {
    WorkingModel model = search.criterion.model;
    terms = model.terms;
    found = search.ended;
    rho = search.point.rho;
    penalty = search.point.penalty;
    shrinkage = search.derivatives.shrinkage;
    information = new double[penalty.length];
    Arrays.setAll(information, model::diagonal);
    for (int j = 0; j < rho.length; j++) {
      slackest.set(search.criterion.parameters.get(j).term.first, search.isSlackest(j));
    }
    // With w_j the fall of β as ρ_j rises, a change e of the score adds 2 w_j'e / φ to the
    // criterion's
    // slope, and the optimum moves by the inverse Hessian times that.
    int order = model.information.order();
    List<double[]> responses =
        search.derivatives.responses.stream()
            .map(w -> Arrays.copyOf(w, order))
            .collect(Collectors.toList());
    Symmetric inverse = search.inverseHessian();
    Eigen directions = Eigen.of(inverse);
    indirect = new Symmetric(order);
    for (int k = 0; k < rho.length; k++) {
      indirect.addOuter(
          2 * directions.values[k] / search.point.dispersion,
          Vectors.combination(directions.vectors[k], responses));
    }
    byPearson =
        Vectors.scaled(
            search.criterion.estimatesDispersion()
                ? 1 / Math.max(model.pearson, model.rounding)
                : 0,
            Vectors.combination(inverse.times(search.derivatives.roughness), responses));
  }

  /** S, for so many of the first elements. */
  public Symmetric matrix(int order) {
    return Symmetric.diagonal(Arrays.copyOf(penalty, order));
  }

  /** The covariance that an error of the sums gives β, directly and by moving λ. */
  public Symmetric covarianceOf(SamplingError error, Symmetric inverse) {
    Symmetric covariance = inverse.copy().add(1, indirect).sandwich(error.meat);
    covariance.addOuter(error.pearsonVariance, byPearson);
    return covariance;
  }

  /** The λ of each of a term's penalties. */
  public double[] parametersOf(PenalisedTerm term) {
    int from =
        terms.stream()
            .filter(other -> other.first < term.first)
            .mapToInt(other -> other.given.length)
            .sum();
    return Arrays.stream(rho, from, from + term.given.length).map(Math::exp).toArray();
  }

  /** By element: ((H + S)⁻¹ S)_aa, the share of a degree of freedom that the penalty takes. */
  public double[] shrinkage() {
    return shrinkage.clone();
  }

  /** Σ c / (Σ c + λ), the weight of a level's own rows in its random effect. */
  public double credibility(int element) {
    return information[element] / (information[element] + penalty[element]);
  }

  /** The median of Σ c over a term's levels. */
  public double medianInformation(PenalisedTerm term) {
    return Arrays.stream(information, term.first, term.first + term.size())
        .sorted()
        .toArray()[term.size() / 2];
  }

  /** Whether a term's λ would be smaller, if rounding allowed. */
  public boolean isSlackest(PenalisedTerm term) {
    return slackest.get(term.first);
  }
}
