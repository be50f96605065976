package io.subglm.sampling.pilot;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.sampling.Draws;
import io.subglm.step.Collector;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The pilot's work on one task's rows: count them, note their levels, and keep a few. */
final class PilotCollector implements Collector {

  private final PilotPlan plan;
  private final PilotSample sample;
  private final FrameReader reader;
  private final int[] factors;
  private final double[] draws = new double[RowBatch.CAPACITY];
  private final @Nullable PilotRow[] built = new PilotRow[RowBatch.CAPACITY];
  private final @Nullable Stratifier stratifier;

  PilotCollector(PilotPlan plan) {
    this.plan = plan;
    // A pilot that meets only some of the malformed rows leaves them to the next scan.
    boolean meetsAll = !plan.skims && plan.chunks.isAll();
    sample = new PilotSample(plan, new RowTally(meetsAll ? plan.maxBadRows : RowTally.NO_LIMIT));
    reader = FrameReader.discovering(plan.frame, plan.glm, sample.tally());
    factors = plan.frame.factors();
    stratifier = plan.hasStrata() ? new Stratifier(plan, reader, reader.rows(), sample) : null;
  }

  @Override
  public void accept(RowBatch batch) {
    Draws file = new Draws(plan.seed, 0, batch.origin().relativeName());
    FrameBatch rows = reader.read(batch);
    checkLimits();
    findDraws(batch, file, rows);
    Arrays.fill(built, null);
    offerToUniform(rows.size);
    if (plan.skims) {
      countCandidates(batch, file, rows.size);
    } else if (stratifier != null) {
      stratifier.offer(draws, this::rowAt);
    }
  }

  private void findDraws(RowBatch batch, Draws file, FrameBatch rows) {
    for (int i = 0; i < rows.size; i++) {
      draws[i] = file.at(batch.positions[rows.sourceRows[i]]);
    }
  }

  private void offerToUniform(int size) {
    Stratum uniform = sample.uniform();
    for (int i = 0; i < size; i++) {
      if (draws[i] < uniform.bound()) {
        uniform.add(rowAt(i));
      }
    }
  }

  private void countCandidates(RowBatch batch, Draws file, int usableRows) {
    double bound = plan.candidateBound;
    int candidates = 0;
    int usable = 0;
    for (int i = 0; i < batch.size(); i++) {
      candidates += file.at(batch.positions[i]) < bound ? 1 : 0;
      usable += i < usableRows && draws[i] < bound ? 1 : 0;
    }
    sample.countCandidates(candidates, usable);
  }

  private void checkLimits() {
    int response = plan.frame.response();
    if (plan.frame.variables().get(response).isFactor()) {
      FoundLevels.checkResponse(plan.frame, reader.levels(response).size());
    }
  }

  private PilotRow rowAt(int row) {
    PilotRow result = built[row];
    if (result == null) {
      result = PilotRow.of(draws[row], reader, factors, row);
      built[row] = result;
    }
    return result;
  }

  @Override
  public PilotSample finish() {
    sample.levels.addAll(reader);
    if (stratifier != null) {
      stratifier.finish();
    }
    return sample;
  }
}
