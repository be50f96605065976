package io.subglm.study;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.ResponseSlope;
import io.subglm.error.InputException;
import io.subglm.fit.inference.Diagnosis;
import io.subglm.fit.round.FitResult;
import io.subglm.settings.Words;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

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
    int size = rows.stream().mapToInt(RowBatch::size).sum();
    FitResult fit = new MemoryTable(frame, rows, size).fitWhole(candidate.options.settings);
    diagnosis = fit.diagnosis;
    parameters = (int) Math.round(fit.parameters());
    if (candidate.distribution.isDensity()) {
      logLikelihood =
          logDensity(frame, rows, fit.estimate.deviance() / size)
              + (scale.isEmpty() ? 0 : logJacobian(frame, rows, scale));
    } else if (Double.isNaN(fit.logLikelihood)) {
      throw new InputException(
          "the "
              + Words.of(candidate.options.glm.family())
              + " likelihood needs whole counts, and the pilot has others");
    } else {
      logLikelihood = fit.logLikelihood;
    }
    bic = parameters * Math.log(size) - 2 * logLikelihood;
    if (fit.estimate.residualDegreesOfFreedom() <= 0 || !Double.isFinite(bic)) {
      throw new InputException(
          "'" + candidate.text + "' fits the pilot's " + size + " rows exactly, so it has no BIC");
    }
  }

  /** A weight divides φ in every density here, unlike in R, so that families can be compared. */
  private double logDensity(ModelFrame frame, List<RowBatch> rows, double dispersion) {
    FrameReader reader = FrameReader.discovering(frame, candidate.options.glm, new RowTally(0));
    double sum = 0;
    for (RowBatch batch : rows) {
      FrameBatch values = reader.read(batch);
      for (int i = 0; i < values.size; i++) {
        double weight = frame.weight() == ModelFrame.ABSENT ? 1 : values.numbers[frame.weight()][i];
        sum +=
            candidate.distribution.ofResponse(values.numbers[frame.response()][i], 1)
                + candidate.distribution.ofDispersion(dispersion / weight)
                - 0.5;
      }
    }
    return sum;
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
