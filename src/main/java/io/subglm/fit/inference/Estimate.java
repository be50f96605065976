package io.subglm.fit.inference;

import io.subglm.design.encode.PenalisedTerm;
import io.subglm.family.Family;
import io.subglm.family.Glm;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Metric;
import io.subglm.fit.sketch.SamplingError;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.Identification;
import io.subglm.fit.solve.Penalty;
import io.subglm.fit.solve.SmoothingChoice;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The coefficients with both kinds of error. Public methods give R's columns. Immutable. */
public final class Estimate implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Levels that are less than this share of an error apart are tied, and only rounding parts them.
   */
  private static final double TIED = 1e-6;

  public final Problem problem;

  /** In the working columns. */
  public final double[] beta;

  /** The sums of all rows at β, without the penalty. */
  public final Sums totals;

  public final Penalty penalty;
  public final Identification identification;
  public final Subsampling subsampling;
  public final NullFit nullFit;
  final long rows;
  private final int rank;

  /** By element of a point: the degrees of freedom that smoothing and inequalities take. */
  private final double[] lost;

  /** Coefficients that were found separated by other means than the sums. */
  private final BitSet separated;

  /** A robust or clustered covariance that a further read has found. */
  private final @Nullable Symmetric sandwich;

  /** The same in the working columns, where ancillary parameters have a part in it. */
  private @Nullable Symmetric whole;

  private transient @Nullable Symmetric ownCovariance;
  private transient @Nullable Symmetric subsamplingCovariance;

  /** {@code absorbedRank} counts the degrees of freedom that absorbed effects take. */
  Estimate(
      Problem problem,
      double[] beta,
      Sums totals,
      Penalty penalty,
      Identification identification,
      Subsampling subsampling,
      NullFit nullFit,
      long rows,
      long absorbedRank) {
    this.problem = problem;
    this.beta = beta;
    this.totals = totals;
    this.penalty = penalty;
    this.identification = identification;
    this.subsampling = subsampling;
    this.nullFit = nullFit;
    this.rows = rows;
    separated = new BitSet();
    sandwich = null;
    lost = lostDegrees();
    double[] values = coefficients();
    rank =
        Math.toIntExact(
            absorbedRank
                + namesWhere(j -> problem.hasLambda() ? values[j] != 0 : !isAliased(j)).size());
  }

  private Estimate(Estimate like, BitSet separated, @Nullable Symmetric sandwich) {
    problem = like.problem;
    beta = like.beta;
    totals = like.totals;
    penalty = like.penalty;
    identification = like.identification;
    subsampling = like.subsampling;
    nullFit = like.nullFit;
    rows = like.rows;
    rank = like.rank;
    lost = like.lost;
    whole = like.whole;
    this.separated = separated;
    this.sandwich = sandwich;
  }

  private double[] lostDegrees() {
    double[] degrees =
        penalty.smoothing().map(SmoothingChoice::shrinkage).orElse(new double[beta.length]);
    if (penalty.inequalities().isPresent()) {
      Sums penalised = penalty.addedTo(totals, beta);
      Cholesky factor = identification.factorise(penalised.get(Part.INFORMATION));
      double[] tied =
          penalty
              .inequalities()
              .get()
              .lostDegrees(factor, penalised.score, beta, totals.get(Part.INFORMATION));
      Vectors.addTo(degrees, 1, tied, tied.length);
    }
    return degrees;
  }

  /** That of a fit with absorbed effects, which has no subsampling error and no null model. */
  public static Estimate ofAllRows(
      Problem problem,
      double[] beta,
      Sums totals,
      Penalty penalty,
      Identification identification,
      long rows,
      long absorbedRank) {
    SamplingError none = SamplingError.none(beta.length);
    return new Estimate(
        problem,
        beta,
        totals,
        penalty,
        identification,
        new Subsampling(Set.of(), none, none.meat),
        NullFit.NONE,
        rows,
        absorbedRank);
  }

  /** With coefficients that were found to have no finite estimate by other means than the sums. */
  public Estimate withSeparated(IntPredicate found) {
    BitSet more = (BitSet) separated.clone();
    IntStream.range(0, problem.coefficients.size()).filter(found).forEach(more::set);
    return new Estimate(this, more, sandwich);
  }

  /** With another {@link #fullDataCovariance}, which is this in the working columns. */
  public Estimate withCovariance(Symmetric reported, Symmetric working) {
    Estimate changed = new Estimate(this, separated, reported);
    changed.whole = problem.refitted() > problem.coefficients.size() ? working : null;
    return changed;
  }

  /** The covariance of the last ancillary parameter with each coefficient, and then with itself. */
  public double[] covariancesOfLast() {
    Symmetric both = inWorkingColumns().copy().add(1, subsampling.covariance);
    return identification.toReported(both.lowerRow(beta.length - 1));
  }

  /** The same point as the start of a fit under another penalty. */
  public Estimate under(Problem other) {
    return new Estimate(
        other, beta, totals, penalty, identification, subsampling, nullFit, rows, 0);
  }

  /** The null model as a β of this one, in the working columns. */
  public double[] nullModel() {
    double[] empty = Vectors.joined(new double[problem.coefficients.size()], ancillary());
    int next = 0;
    for (int j = 0; j < problem.refitted(); j++) {
      if (j >= problem.coefficients.size() || problem.coefficients.isIntercept(j)) {
        empty[j] = nullFit.beta[next++];
      }
    }
    return empty;
  }

  /** The anchor of a round that starts from here. */
  public Anchor asAnchor() {
    return new Anchor(beta, nullFit.beta);
  }

  /**
   * The information here, in which leverages are measured. The sample stands for the whole table.
   * It leaves smoothing out, since the next λ may be far smaller than this one.
   */
  public Metric metric(Sample sample) {
    // The estimate of the information can be indefinite far from the optimum; a sample's cannot.
    Sums sums =
        identification.isIndefinite()
            ? problem.sketchOf(sample).at(beta, Set.of(Part.INFORMATION))
            : penalty.smoothing().isPresent() ? totals : penalty.addedTo(totals, beta);
    return new Metric(
        identification.hasObservedErrors() ? sums.withObservedInformation() : sums,
        problem.newDerivatives().typicalInformation() * sums.weight / (double) problem.rows);
  }

  /** The names of the coefficients that pass a test. */
  public List<String> namesWhere(IntPredicate test) {
    return IntStream.range(0, problem.coefficients.size())
        .filter(test)
        .mapToObj(problem.coefficients.names()::get)
        .collect(Collectors.toList());
  }

  /** Zero where aliased, and meaningless where separated. An elastic net's zeros are exact. */
  public double[] coefficients() {
    double[] values =
        Arrays.copyOf(
            problem.hasLambda()
                ? problem.preconditioner.toSparseDesignCoefficients(beta)
                : identification.toReported(beta),
            problem.coefficients.size());
    if (penalty.inequalities().isEmpty()) {
      return values;
    }
    Symmetric inverse = reported(identification.inverseInformation());
    double dispersion = problem.options.glm.dispersionOfScatter(totals.pearson, rows);
    return problem.options.monotone.tidied(
        problem.design, values, j -> TIED * Math.sqrt(dispersion * inverse.get(j, j)));
  }

  public boolean isAliased(int coefficient) {
    return !problem.hasLambda()
        && identification.isAliased(coefficient)
        && !separated.get(coefficient);
  }

  public boolean isSeparated(int coefficient) {
    return separated.get(coefficient) || identification.isSeparated(coefficient);
  }

  /** To the nearest whole number. */
  public long residualDegreesOfFreedom() {
    return Math.round(residualEdf());
  }

  double residualEdf() {
    return (double) rows - edf();
  }

  /**
   * The effective degrees of freedom, tr((H + S)⁻¹ H): the {@link #rank}, less what smoothing and
   * ties take.
   */
  public double edf() {
    return rank - Arrays.stream(lost).sum();
  }

  /** A term's part of those. */
  public double edfOf(PenalisedTerm term) {
    return Arrays.stream(term.columns())
        .mapToDouble(j -> j < beta.length && isAliased(j) ? 0 : 1 - lost[j])
        .sum();
  }

  /**
   * The coefficients that are not aliased, or under the elastic net not zero, with the free
   * effects.
   */
  public int rank() {
    return rank;
  }

  /** The likelihood's parameters beside the coefficients. */
  public double[] ancillary() {
    return problem.ancillaryOf(beta);
  }

  /**
   * The variance of one of those, from the observed information. A plain negative binomial's is
   * that at these means, as glm.nb takes it.
   */
  public double ancillaryVariance(int number) {
    int j = problem.coefficients.size() + number;
    Glm glm = problem.options.glm;
    Symmetric curvature = totals.get(Part.CURVATURE);
    if (glm.isJoint() && !problem.hasLambda()) {
      return identification.inverseInformation().get(j, j);
    }
    return glm.estimatesPower()
        ? identification.factorise(curvature).inverse().get(j, j)
        : 1 / curvature.get(j, j);
  }

  /** The variance of its distance from the fit to all rows. */
  public double ancillarySubsamplingVariance(int number) {
    int j = problem.coefficients.size() + number;
    return subsampling.covariance.get(j, j);
  }

  /** The family and link, at the ancillary parameters that were found. */
  public Glm glm() {
    Glm there = problem.options.glm.likelihood().at(ancillary()).glm();
    return there.estimatesPower() ? there.withPower(there.power(), 1) : there;
  }

  /** What the deviances and the dispersion here are measured in; see {@link Glm#scale}. */
  public double scale() {
    return problem.options.glm.likelihood().at(ancillary()).glm().scale();
  }

  /** As in R's summary.glm; NaN where no degree of freedom is left. */
  public double dispersion() {
    return problem.options.glm.estimatesDispersion() ? pearsonDispersion() : 1;
  }

  private double pearsonDispersion() {
    return residualDegreesOfFreedom() > 0
        ? Math.max(0, totals.pearson) / residualEdf()
        : Double.NaN;
  }

  /**
   * The dispersion of the errors in which the tolerance is measured. A sandwich follows the rows'
   * own scatter, which in a small unit of the response is far below the 1 that a Poisson model
   * assumes. So does the tolerance of an elastic net, which reports no errors and may have no
   * degree of freedom left.
   */
  public double dispersionOfErrors() {
    if (problem.options.selection.penalises) {
      return problem.options.glm.dispersionOfScatter(totals.pearson, rows);
    }
    return problem.options.reportsSandwich() && residualDegreesOfFreedom() > 0
        ? Math.min(dispersion(), pearsonDispersion())
        : dispersion();
  }

  /** A covariance of the working coefficients, in R's columns. An elastic net has none. */
  public Symmetric reported(Symmetric working) {
    int size = problem.coefficients.size();
    return problem.hasLambda()
        ? new Symmetric(size).scaled(Double.NaN)
        : working.transformed(identification::toReported).leading(size);
  }

  public double deviance() {
    return nonNegative(totals.deviance - totals.excess);
  }

  /** NaN where the null model has no valid mean. */
  public double nullDeviance() {
    return nullFit.isPending() ? Double.NaN : nonNegative(nullFit.deviance);
  }

  private double nonNegative(double deviance) {
    return problem.options.glm.family() == Family.MEAN_ONLY ? deviance : Math.max(0, deviance);
  }

  /** The covariance that a fit to all rows would report: φ I⁻¹, or I⁻¹ (Σ u² x x') I⁻¹. */
  public Symmetric fullDataCovariance() {
    if (sandwich != null) {
      return sandwich;
    } else if (ownCovariance == null) {
      ownCovariance = reported(inWorkingColumns());
    }
    return ownCovariance;
  }

  /**
   * A sandwich's meat plus φ S, by which the bands of smooths allow for their bias as the model's
   * own do.
   */
  public Symmetric withSmoothingBias(Symmetric meat) {
    return penalty
        .smoothing()
        .map(choice -> choice.matrix(meat.order()).scaled(dispersion()).add(1, meat))
        .orElse(meat);
  }

  private Symmetric inWorkingColumns() {
    if (whole != null) {
      return whole;
    }
    Symmetric bread = identification.inverseInformation();
    return problem.options.robust
        ? bread.sandwich(withSmoothingBias(totals.get(Part.MEAT)))
        : bread.scaled(dispersion());
  }

  /** The covariance of the distance from the fit to all rows. */
  public Symmetric subsamplingCovariance() {
    if (subsamplingCovariance == null) {
      subsamplingCovariance = reported(subsampling.covariance);
    }
    return subsamplingCovariance;
  }
}
