package io.subglm.predict;

import io.subglm.design.frame.GroupColumn;
import io.subglm.error.InputException;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.Texts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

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
  public Scoring.Scorer scorer() {
    return new ByGroup();
  }

  private final class ByGroup implements Scoring.Scorer {
    private final GroupColumn.Router router = by.routerFor(columns(), values);
    private final PredictionTally tally = new PredictionTally(plans.get(0).maxBadRows);
    private final Map<Integer, Predictor> predictors = new HashMap<>();
    private final double[][] outputs = new double[outputs().size()][RowBatch.CAPACITY];

    @Override
    public double[][] predict(RowBatch batch) {
      router.route(batch);
      Map<Integer, List<Integer>> rowsByGroup = new TreeMap<>();
      // The reader's cautions, and the rows that no model gets, are counted with a batch of their
      // own.
      RowBatch part = batch.emptyCopy();
      int ungrouped = 0;
      for (int row = 0; row < batch.size(); row++) {
        if (router.groups[row] >= 0) {
          rowsByGroup.computeIfAbsent(router.groups[row], unused -> new ArrayList<>()).add(row);
        } else {
          accountFor(batch, row);
          ungrouped++;
        }
      }
      part.cautions.addAll(batch.cautions);
      part.longIntegers.combine(batch.longIntegers);
      System.arraycopy(batch.assumedMissing, 0, part.assumedMissing, 0, part.assumedMissing.length);
      part.end(0, ungrouped);
      tally.rows.countBatch(part, 0);
      Arrays.stream(outputs).forEach(output -> Arrays.fill(output, Double.NaN));
      rowsByGroup.forEach((group, rows) -> score(batch, rows, group, part));
      return outputs;
    }

    private void score(RowBatch batch, List<Integer> rows, int group, RowBatch part) {
      part.begin(batch.origin());
      rows.forEach(row -> part.append(batch, row));
      double[][] scored =
          predictors
              .computeIfAbsent(group, unused -> new Predictor(plans.get(group), tally))
              .predict(part);
      for (int k = 0; k < outputs.length; k++) {
        for (int i = 0; i < rows.size(); i++) {
          outputs[k][rows.get(i)] = scored[k][i];
        }
      }
    }

    private void accountFor(RowBatch batch, int row) {
      String fault = batch.fault(row);
      if (fault != null) {
        tally.rows.countBad(batch.origin(), batch.positions[row], fault);
      } else if (router.groups[row] == GroupColumn.MISSING) {
        tally.rows.countMissing(by.column.name(), 1);
      } else if (plans.get(0).unseen == PredictionPlan.Unseen.ERROR) {
        throw new InputException(
            batch.origin().describe(batch.positions[row])
                + ": there is no model for the value "
                + Texts.show(router.valueAt(batch, row))
                + " of "
                + by.column.name()
                + " (--unseen empty leaves such rows without a prediction)");
      } else {
        tally.withoutModel++;
      }
    }

    @Override
    public PredictionTally tally() {
      return tally;
    }
  }
}
