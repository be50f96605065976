package io.subglm.predict;

import io.subglm.design.frame.GroupColumn;
import io.subglm.design.frame.GroupDealer;
import io.subglm.error.InputException;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.Texts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Scores each row by the model that {@code fit --by} made for its group. */
public final class GroupScoring implements Scoring {
  private static final long serialVersionUID = 1L;

  private final GroupColumn by;
  private final List<String> values;
  private final List<PredictionPlan> plans;

  /** By group's value. The plans share a formula, and so their columns. */
  public GroupScoring(GroupColumn by, Map<String, PredictionPlan> plans) {
    this.by = by;
    values = new ArrayList<>(plans.keySet());
    this.plans = new ArrayList<>(plans.values());
  }

  @Override
  public List<Column> columns() {
    return Column.union(plans.get(0).columns(), List.of(by.column));
  }

  @Override
  public List<String> outputs() {
    return plans.get(0).outputs();
  }

  @Override
  public List<String> labels() {
    return plans.get(0).labels();
  }

  @Override
  public Scoring.Scorer scorer() {
    return new ByGroup();
  }

  private final class ByGroup implements Scoring.Scorer, GroupDealer.Receiver {
    private final PredictionTally tally = new PredictionTally(plans.get(0).maxBadRows);
    private final GroupDealer dealer = new GroupDealer(by, columns(), values, tally.rows, this);
    private final Map<Integer, Predictor> predictors = new HashMap<>();
    private final double[][] outputs = new double[outputs().size()][RowBatch.CAPACITY];

    /** One group's rows of the current batch. */
    private RowBatch part = new RowBatch(List.of());

    @Override
    public double[][] predict(RowBatch batch) {
      Arrays.stream(outputs).forEach(output -> Arrays.fill(output, Double.NaN));
      part = batch.emptyCopy();
      int grouped = dealer.deal(batch);
      // The reader's cautions, and the rows that no model gets, are counted as a batch of their
      // own.
      part.begin(batch.origin());
      part.cautions.addAll(batch.cautions);
      part.longIntegers.combine(batch.longIntegers);
      System.arraycopy(batch.assumedMissing, 0, part.assumedMissing, 0, part.assumedMissing.length);
      part.end(0, (long) batch.size() - grouped);
      tally.rows.countBatch(part, 0);
      return outputs;
    }

    @Override
    public void accept(int group, RowBatch batch, int[] rows, int from, int to) {
      part.begin(batch.origin());
      part.append(batch, rows, from, to);
      double[][] scored =
          predictors
              .computeIfAbsent(group, unused -> new Predictor(plans.get(group), tally))
              .predict(part);
      for (int k = 0; k < outputs.length; k++) {
        for (int i = from; i < to; i++) {
          outputs[k][rows[i]] = scored[k][i - from];
        }
      }
    }

    @Override
    public void unknown(RowBatch batch, int row, String value) {
      if (plans.get(0).unseen == PredictionPlan.Unseen.ERROR) {
        throw new InputException(
            batch.origin().describe(batch.positions[row])
                + ": there is no model for the value "
                + Texts.show(value)
                + " of "
                + by.column.name()
                + " (--unseen empty leaves such rows without a prediction)");
      }
      tally.withoutModel++;
    }

    @Override
    public PredictionTally tally() {
      return tally;
    }
  }
}
