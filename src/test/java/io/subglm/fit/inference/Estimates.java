package io.subglm.fit.inference;

import io.subglm.fit.accumulate.Sums;
import io.subglm.fit.problem.Problem;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.Sample;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.hadoop.conf.Configuration;

/** Estimates made to order, of one coefficient with the information 100 from 101 rows. */
public final class Estimates {
  public BlockFit.Status status = BlockFit.Status.SOLVED;
  public double information = 100;
  public double pearson = 100;
  public double signal;
  public double subsamplingError;
  public double pearsonError;
  public double relativeVarianceError;
  public double largestMove;
  public long rows = 101;

  /** What the pilot makes of a model of R's table. */
  public static Problem problem(String formula, String options) {
    Settings settings = Fits.settings(Fits.TABLE, formula, options);
    try {
      return MemoryTable.read(new Configuration(), settings, warning -> {}).fit(settings).problem;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Estimate of(String options) {
    Problem problem = problem("I(x > 0) ~ 1", options);
    double[] zero = new double[1];
    Sums sums =
        new Sums(1)
            .addPenalty(Symmetric.diagonal(new double[] {information}), zero, problem.options.glm);
    sums.pearson = pearson;
    sums.signal = signal;
    SamplingError error = new SamplingError(problem, new Sample(), zero, zero);
    error.meat.lowerRow(0)[0] = Math.pow(subsamplingError * information, 2);
    error.pearsonVariance = pearsonError * pearsonError;
    error.covarianceNoise = new double[] {relativeVarianceError * relativeVarianceError};
    error.largestMove = largestMove;
    return Estimate.cautious(
        problem, new BlockFit(status, 1, zero, sums, error, zero, 0).alone(), rows);
  }
}
