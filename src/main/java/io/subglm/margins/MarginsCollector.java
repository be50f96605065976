package io.subglm.margins;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.GroupColumn;
import io.subglm.predict.Predictor;
import io.subglm.step.Collector;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One task of {@code margins}: finds the usable rows, and hands each group's to the terms. */
final class MarginsCollector implements Collector {
  private final MarginSums sums;
  private final Predictor predictor;
  private final FrameReader weighted;
  private final UnaryOperator<RowBatch> filter;
  private final UnaryOperator<RowBatch> changes;
  private final GroupColumn.@Nullable Router router;
  private final Rows rows;
  private final List<Consumer<Sum[]>> adders = new ArrayList<>();

  /** The groups in the order in which they were met, and their numbers. */
  private final List<MarginSums.Group> groups = new ArrayList<>();

  private final Map<String, Integer> numbers = new HashMap<>();

  private final double[] usableWeights = new double[RowBatch.CAPACITY];

  /** By row of the batch; zero where it has none. */
  private final double[] weights = new double[RowBatch.CAPACITY];

  /** A row's group and its place, as one number that sorts by both. */
  private final int[] keys = new int[RowBatch.CAPACITY];

  private final int[] list = new int[RowBatch.CAPACITY];

  MarginsCollector(MarginsStep step) {
    sums =
        new MarginSums(step.terms, Math.max(1, step.classes.size()), step.parameters.beta.length);
    predictor = new Predictor(step.plan);
    sums.tallies.add(predictor.tally());
    RowTally tally = predictor.tally().rows;
    weighted = Rows.readerOf(step.weighted, step.parameters.glm);
    filter = step.subset == null ? UnaryOperator.identity() : step.subset.newFilter(tally);
    changes = step.changes.newView(tally);
    rows = new Rows(step.design, step.parameters);
    step.terms.forEach(term -> adders.add(term.adder(rows)));
    if (step.by == null) {
      router = null;
      numberOf("");
    } else {
      router = step.by.new Router(step.columns(), this::numberOf);
    }
  }

  private int numberOf(String value) {
    return numbers.computeIfAbsent(
        value,
        fresh -> {
          groups.add(sums.of(value));
          return groups.size() - 1;
        });
  }

  @Override
  public void accept(RowBatch read) {
    RowBatch chosen = filter.apply(read);
    RowBatch batch = changes.apply(chosen);
    int count = select(chosen, batch);
    Arrays.sort(keys, 0, count);
    for (int from = 0, to = 0; from < count; from = to) {
      int group = keys[from] / RowBatch.CAPACITY;
      for (; to < count && keys[to] / RowBatch.CAPACITY == group; to++) {
        list[to] = keys[to] % RowBatch.CAPACITY;
      }
      rows.load(batch, list, from, to, weights);
      addTo(groups.get(group));
    }
  }

  /** Writes the keys of the rows that have a prediction, a weight and a group, and counts them. */
  private int select(RowBatch unchanged, RowBatch batch) {
    double[] etas = predictor.predict(batch)[0];
    FrameBatch usable = weighted.read(batch);
    usable.copyWeights(usableWeights);
    Arrays.fill(weights, 0);
    for (int i = 0; i < usable.size; i++) {
      weights[usable.sourceRows[i]] = usableWeights[i];
    }
    if (router != null) {
      router.route(unchanged);
    }
    int count = 0;
    for (int row = 0; row < batch.size(); row++) {
      if (Double.isNaN(etas[row])) {
        continue;
      }
      int group = router == null ? 0 : router.groups[row];
      if (weights[row] == 0) {
        sums.withoutWeight++;
      } else if (group == GroupColumn.MISSING) {
        sums.withoutGroup++;
      } else {
        keys[count++] = group * RowBatch.CAPACITY + row;
      }
    }
    return count;
  }

  private void addTo(MarginSums.Group group) {
    group.rows += rows.size();
    group.weight += Arrays.stream(rows.weights, 0, rows.size()).sum();
    rows.addMeansTo(group.means);
    for (int t = 0; t < adders.size(); t++) {
      adders.get(t).accept(group.sums[t]);
    }
  }

  @Override
  public MarginSums finish() {
    return sums;
  }
}
