package io.subglm.study;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.ResponseSlope;
import io.subglm.error.InputException;
import io.subglm.fit.diagnose.Diagnosis;
import io.subglm.fit.round.FitResult;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** A candidate fitted to every row of the pilot, with its BIC. */
final class CandidateFit {
  final Candidate candidate;
  final Diagnosis diagnosis;

  /** The coefficients that were estimated, and the dispersion of a density. */
  final long parameters;

  final double logLikelihood;
  final double bic;

  /** The likelihood is that of the column {@code scale}, or of the response where that is empty. */
  CandidateFit(Candidate candidate, ModelFrame frame, List<RowBatch> rows, String scale) {
    this.candidate = candidate;
    FrameReader reader = FrameReader.discovering(frame, candidate.options.glm, new RowTally(0));
    DoubleStream.Builder responses = DoubleStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (RowBatch batch : rows) {
      FrameBatch values = reader.read(batch);
      double[] response = values.numbers[frame.response()];
      for (int i = 0; i < values.size; i++) {
        // A factor is a 0/1 response, whose perfect fit has probability 1 either way.
        responses.add(response.length == 0 ? 0 : response[i]);
        weights.add(frame.weight() == ModelFrame.ABSENT ? 1 : values.numbers[frame.weight()][i]);
      }
    }
    double[] y = responses.build().toArray();
    FitResult fit = new MemoryTable(frame, rows, y.length).fitWhole(candidate.options.settings);
    diagnosis = fit.diagnosis;
    parameters =
        y.length
            - fit.estimate.residualDegreesOfFreedom()
            + (candidate.likelihood.isDensity() ? 1 : 0);
    logLikelihood =
        candidate.likelihood.logOf(y, weights.build().toArray(), fit.estimate.deviance())
            + (scale.isEmpty() ? 0 : logJacobian(frame, rows, scale));
    bic = parameters * Math.log(y.length) - 2 * logLikelihood;
    if (fit.estimate.residualDegreesOfFreedom() <= 0 || !Double.isFinite(bic)) {
      throw new InputException(
          "'"
              + candidate.text
              + "' fits the pilot's "
              + y.length
              + " rows exactly, so it has no BIC");
    }
  }

  /** Σ log |g'(y)|, which turns the density of g(y) into that of y where g is monotone. */
  private static double logJacobian(ModelFrame frame, List<RowBatch> rows, String column) {
    double[] slopes =
        rows.stream()
            .flatMapToDouble(batch -> Arrays.stream(ResponseSlope.of(frame, batch, column)))
            .toArray();
    DoubleSummaryStatistics range = Arrays.stream(slopes).summaryStatistics();
    double sum = Arrays.stream(slopes).map(slope -> Math.log(Math.abs(slope))).sum();
    if (!Double.isFinite(sum) || (range.getMin() < 0 && range.getMax() > 0)) {
      throw new InputException(
          "the response "
              + frame.variables().get(frame.response()).name()
              + " must rise or fall with '"
              + column
              + "' at a finite rate in every row, to be compared with another");
    }
    return sum;
  }
}
