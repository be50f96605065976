package io.subglm.sampling.pilot;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.Levels;
import io.subglm.error.InputException;
import io.subglm.sampling.Draws;
import io.subglm.step.Collector;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The pilot's work on one task's rows: count them, note their levels, and keep a few. */
final class PilotCollector implements Collector {
  /** More values than this show a column that was not meant as a binary response. */
  private static final int MAX_RESPONSE_LEVELS = 16;

  private final PilotPlan plan;
  private final PilotSample sample;
  private final FrameReader reader;
  private final int[] factors;
  private final double[] draws = new double[RowBatch.CAPACITY];
  private final @Nullable PilotRow[] built = new PilotRow[RowBatch.CAPACITY];
  private final @Nullable Stratifier stratifier;

  PilotCollector(PilotPlan plan) {
    this.plan = plan;
    // A pilot that skims meets only some of the malformed rows, so it leaves them to the next scan.
    sample = new PilotSample(plan, new RowTally(plan.skims ? RowTally.NO_LIMIT : plan.maxBadRows));
    reader = FrameReader.discovering(plan.frame, plan.glm, sample.tally());
    factors =
        IntStream.range(0, plan.frame.variables().size())
            .filter(v -> plan.frame.variables().get(v).isFactor())
            .toArray();
    stratifier =
        plan.stratified && !plan.skims ? new Stratifier(plan, reader, reader.rows(), sample) : null;
  }

  @Override
  public void accept(RowBatch batch) {
    Draws file = new Draws(plan.seed, 0, batch.origin().relativeName());
    FrameBatch rows = reader.read(batch);
    checkLimits();
    for (int i = 0; i < rows.size; i++) {
      draws[i] = file.at(batch.positions[rows.sourceRows[i]]);
    }
    Arrays.fill(built, null);
    Stratum uniform = sample.uniform();
    for (int i = 0; i < rows.size; i++) {
      if (draws[i] < uniform.bound()) {
        uniform.add(rowAt(i));
      }
    }
    if (plan.skims) {
      countCandidates(batch, file, rows.size);
    } else if (stratifier != null) {
      stratifier.offer(draws, this::rowAt);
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
    if (plan.frame.variables().get(response).isFactor()
        && reader.levels(response).size() > MAX_RESPONSE_LEVELS) {
      throw new InputException(
          "the binomial response "
              + plan.frame.variables().get(response).name()
              + " has more than "
              + MAX_RESPONSE_LEVELS
              + " different values; say which is a success, as in I(y == \"yes\")");
    }
  }

  private PilotRow rowAt(int row) {
    PilotRow result = built[row];
    if (result == null) {
      FrameBatch rows = reader.rows();
      result =
          new PilotRow(draws[row], new double[rows.numbers.length], new String[factors.length]);
      for (int v = 0; v < rows.numbers.length; v++) {
        result.numbers[v] = rows.numbers[v].length > 0 ? rows.numbers[v][row] : 0;
      }
      for (int f = 0; f < factors.length; f++) {
        result.labels[f] = reader.levels(factors[f]).label(rows.codes[factors[f]][row]);
      }
      built[row] = result;
    }
    return result;
  }

  @Override
  public PilotSample finish() {
    for (int v : factors) {
      Levels levels = reader.levels(v);
      sample.addLevels(
          v,
          IntStream.range(0, levels.size()).mapToObj(levels::label).collect(Collectors.toList()));
    }
    return sample;
  }
}
