package io.subglm.sampling.importance;

import static io.subglm.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.DesignBatch;
import io.subglm.fit.inference.Estimates;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.Sample;
import io.subglm.testing.Rows;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Four Gaussian rows at β = 0, whose x² are 1, 1, 4 and 36, in the metric H = 1. */
class SamplingRuleTest {
  private final Sample rows = Rows.sample(row(3, 1), row(1, -1), row(0, 2), row(0, 6));
  private final BatchDerivatives derivatives = new BatchDerivatives(Rows.glm("gaussian"), 1);

  private SamplingRule rule(
      List<Guard> guards, double shrinkage, Cap cap, SamplingRule.Allocation allocation) {
    ImportanceMeasure leverage =
        new ImportanceMeasure(
            Criterion.LEVERAGE,
            Symmetric.diagonal(new double[] {1}),
            Estimates.problem("x ~ 1", "").preconditioner,
            true);
    SamplingRule rule = new SamplingRule(leverage, guards, 2, 4, shrinkage);
    // The same rows in three batches.
    Sample pilot =
        Rows.sample(row(3, 1))
            .plus(Rows.sample(row(1, -1), row(0, 2)))
            .plus(Rows.sample(row(0, 6)));
    rule.calibrate(pilot, derivatives, new double[1], cap, allocation);
    return rule;
  }

  private void assertProbabilities(SamplingRule rule, double... expected) {
    DesignBatch batch = rows.batches().get(0).rows;
    Importances found = new Importances();
    double[] probabilities = new double[4];
    derivatives.evaluate(batch, new double[1]);
    rule.measure().measure(batch, derivatives, found);
    rule.probabilities(found, derivatives, 4, probabilities);
    assertThat(probabilities).containsExactly(expected, within(1e-12));
  }

  @Test
  void thePaperCutsProbabilitiesOffAtOne() {
    assertProbabilities(
        rule(List.of(), 0, Cap.NONE, SamplingRule.Allocation.PROPORTIONAL),
        2 / 42.0,
        2 / 42.0,
        8 / 42.0,
        1);
  }

  @Test
  void whatIsCutOffGoesToTheOtherRows() {
    assertProbabilities(
        rule(List.of(), 0, Cap.NONE, SamplingRule.Allocation.FILLED_UP),
        1 / 6.0,
        1 / 6.0,
        4 / 6.0,
        1);
  }

  @Test
  void shrinkageSpreadsItsShareEvenly() {
    assertProbabilities(
        rule(List.of(), 0.5, Cap.NONE, SamplingRule.Allocation.PROPORTIONAL),
        0.25 + 1 / 42.0,
        0.25 + 1 / 42.0,
        0.25 + 4 / 42.0,
        1);
  }

  /** M is the quantile at 1 − r / 2N = 3/4, which is 4. */
  @Test
  void quantileCapsTheImportances() {
    assertProbabilities(
        rule(List.of(), 0, Cap.QUANTILE, SamplingRule.Allocation.PROPORTIONAL), 0.2, 0.2, 0.8, 0.8);
  }

  /** Theorem 3's threshold for these rows is 6. */
  @Test
  void exactCapReplacesThePilotsEstimate() {
    SamplingRule rule = rule(List.of(), 0.5, Cap.NONE, SamplingRule.Allocation.PROPORTIONAL);
    rule.useExactCap(6);
    assertProbabilities(rule, 4 / 12.0, 4 / 12.0, 7 / 12.0, 9 / 12.0);
  }

  @Test
  void coveringRuleTakesTheLargerFloorScaleAndCap() {
    SamplingRule capped = rule(List.of(), 0, Cap.QUANTILE, SamplingRule.Allocation.PROPORTIONAL);
    SamplingRule shrunk = rule(List.of(), 0.2, Cap.NONE, SamplingRule.Allocation.PROPORTIONAL);
    assertProbabilities(shrunk.covering(capped), 0.3, 0.3, 0.9, 1);
    assertThat(shrunk.keepsAll()).isFalse();
    assertThat(new SamplingRule(shrunk.measure(), List.of(), 4, 4, 0.2).keepsAll()).isTrue();
  }

  /** The squared residuals are 9 and 1. A Gaussian row has no distance, so that share is even. */
  @Test
  void eachGuardDrawsATenth() {
    assertProbabilities(
        rule(
            List.of(Guard.MISFIT, Guard.DISTANCE),
            0,
            Cap.NONE,
            SamplingRule.Allocation.PROPORTIONAL),
        0.05 + 0.18 + 1.6 / 42,
        0.05 + 0.02 + 1.6 / 42,
        0.05 + 6.4 / 42,
        1);
  }

  @Test
  void thresholdsWeighEachImportanceByTheRowsThatItStandsFor() {
    double[] importances = {10, 1, 2};
    double[] weights = {1, 6, 3};
    // One row is certain, and the others with the rest share the remaining four: 16 / M = 4.
    assertThat(Thresholds.optimal(importances, weights, 4, 5)).isEqualTo(4);
    assertThat(Thresholds.optimal(new double[3], weights, 0, 5)).isZero();
    assertThat(
            DoubleStream.of(0.6, 0.61, 0.9, 1)
                .map(p -> Thresholds.quantile(importances, weights, p)))
        .containsExactly(1.0, 2.0, 2.0, 10.0);
  }
}
