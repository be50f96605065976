package io.subglm.fit.inference;

import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.SamplingError;
import io.subglm.fit.sketch.Sums;
import io.subglm.linalg.Symmetric;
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
  public double predictorSquares;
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
    Sums sums = new Sums(1).plusQuadratic(Symmetric.diagonal(new double[] {information}), zero);
    sums.pearson = pearson;
    sums.predictorSquares = predictorSquares;
    sums.weight = rows;
    SamplingError error =
        new SamplingError(
            Symmetric.diagonal(new double[] {Math.pow(subsamplingError * information, 2)}),
            pearsonError * pearsonError,
            largestMove,
            new double[] {relativeVarianceError * relativeVarianceError});
    return new BlockFit(status, 1, zero, sums, error, new NullFit(zero, 0))
        .alone(problem)
        .cautious(rows);
  }
}
