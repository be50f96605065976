package io.subglm.fit.cluster;

import io.subglm.error.InputException;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.round.EvaluatedRows;
import io.subglm.fit.round.FitResult;
import io.subglm.formula.syntax.KeyedFactor;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.settings.Words;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Sequel;
import io.subglm.step.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * The read that gives a finished fit the covariance B M B, as sandwich::vcovCL(type = "HC0") has
 * it. B is the inverse of the expected information, and M the {@link ClusterTotals#meat}.
 */
public final class SandwichStep implements Step<FitResult> {
  private static final long serialVersionUID = 1L;

  /** Below this many clusters, tests reject too often even with t's wider tails. */
  private static final int FEW_CLUSTERS = 30;

  private final FitResult result;
  private final ScoreScan scan;

  public SandwichStep(FitResult result, EvaluatedRows.Source rows) {
    this.result = result;
    scan = new ScoreScan(result.problem, rows);
  }

  /** Follows a fit that has no absorbed effects, unless that has its clustered errors already. */
  public static final class AfterFit implements Sequel<FitResult, FitResult> {
    private static final long serialVersionUID = 1L;

    @Override
    public Outcome<FitResult> after(FitResult fit) {
      return fit.keyed.clusters.isEmpty()
          ? Outcome.goOn(new SandwichStep(fit, EvaluatedRows.at(fit.estimate)))
          : Outcome.done(fit);
    }
  }

  @Override
  public Scan scan() {
    return scan;
  }

  @Override
  public Gatherer<Outcome<FitResult>> conclusion() {
    return Gatherer.merging(ClusterTotals.class, this::conclude);
  }

  private Outcome<FitResult> conclude(ClusterTotals totals) {
    List<KeyedFactor> ways = result.problem.design.frame().clusters();
    Map<String, Long> counts = new LinkedHashMap<>();
    List<String> cautions = new ArrayList<>();
    for (int way = 0; way < ways.size(); way++) {
      counts.put(ways.get(way).toString(), totals.counts[way]);
      checkCount(ways.get(way).toString(), totals.counts[way], cautions);
    }
    Estimate estimate = result.estimate;
    Symmetric information =
        estimate.penalty.addedTo(totals.ofRows, estimate.beta).get(result.problem.partOfErrors());
    Symmetric bread = estimate.identification.factorise(information).inverse();
    Symmetric working = bread.sandwich(estimate.withSmoothingBias(totals.meat()));
    Symmetric covariance = estimate.reported(working);
    if (ways.size() == 2) {
      checkDefinite(covariance, cautions);
    }
    return Outcome.done(
        result
            .with(estimate.withCovariance(covariance, working))
            .with(result.keyed.withClusters(counts))
            .warning(cautions));
  }

  private void checkCount(String way, long clusters, List<String> cautions) {
    if (clusters < 2) {
      throw new InputException(
          "--cluster needs at least two clusters, and " + way + " is the same in all usable rows");
    }

    if (clusters < FEW_CLUSTERS) {
      cautions.add(
          "There are only "
              + clusters
              + " clusters of "
              + way
              + ". With fewer than "
              + FEW_CLUSTERS
              + ", clustered errors tend to be too small.");
    }
  }

  /** A difference of covariances need not be one. A negative variance gives no standard error. */
  private void checkDefinite(Symmetric covariance, List<String> cautions) {
    Estimate estimate = result.estimate;
    if (!Cholesky.without(covariance, j -> !estimate.identification.isEstimable(j))
        .isIndefinite()) {
      return;
    }
    IntPredicate isNegative =
        j -> estimate.identification.isEstimable(j) && covariance.get(j, j) < 0;
    List<String> negative = estimate.namesWhere(isNegative);
    for (int j = 0; j < covariance.order(); j++) {
      if (isNegative.test(j)) {
        covariance.lowerRow(j)[j] = Double.NaN;
      }
    }
    cautions.add(
        "The two-way clustered covariance is not positive definite, so joint tests and the errors of"
            + " predictions may be wrong."
            + (negative.isEmpty()
                ? ""
                : " There is no standard error for " + Words.listed(negative) + ".")
            + " Cluster in one way, by the variable with fewer clusters.");
  }
}
