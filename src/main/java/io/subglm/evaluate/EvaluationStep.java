package io.subglm.evaluate;

import io.subglm.error.InputException;
import io.subglm.evaluate.drift.Baseline;
import io.subglm.evaluate.sums.Bins;
import io.subglm.evaluate.sums.OneWay;
import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.syntax.Schema;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The one scan of {@code evaluate}. */
public final class EvaluationStep implements Step<EvaluationSums>, Scan {
  private static final long serialVersionUID = 1L;

  final List<Evaluated> models = new ArrayList<>();
  final List<StabilityScan> stabilities = new ArrayList<>();
  private final ColumnList columns = new ColumnList();
  private final @Nullable RowChoice subset;

  /** The places of the one-way tables' columns, each with whether every value of it is a level. */
  private final Map<Integer, Boolean> by = new LinkedHashMap<>();

  /** Whether disagreement is a ratio. Means that may be negative are compared by difference. */
  final boolean byRatio;

  public EvaluationStep(List<Result> saved, Baseline baseline, Settings settings, Schema schema) {
    saved.forEach(model -> models.add(Evaluated.of(model, settings, schema, columns)));
    if (saved.stream()
            .map(one -> Product.modelsOf(one).get(0).glm().family().hasClasses())
            .distinct()
            .count()
        > 1) {
      throw new InputException(
          "a model of classes can be evaluated only beside other models of classes");
    }
    byRatio = models.stream().limit(2).allMatch(Evaluated::hasPositiveMeans);
    Map<Integer, Boolean> own = new LinkedHashMap<>();
    models.forEach(
        model ->
            model
                .predictorColumns()
                .forEach((place, levels) -> own.merge(place, levels, Boolean::logicalOr)));
    List<String> names = settings.list(Option.BY);
    if (!settings.has(Option.BY)) {
      own.keySet().forEach(place -> names.add(columns.all.get(place).name()));
    }
    for (String name : names) {
      int place = columns.placeOf(name, schema, true);
      by.put(place, own.getOrDefault(place, false));
    }
    for (String model : settings.list(Option.MODEL)) {
      stabilities.add(
          new StabilityScan(
              baseline.columnsFor(model, stabilities.size()), settings, schema, columns));
    }
    String condition = settings.text(Option.SUBSET, "");
    subset = condition.isEmpty() ? null : new RowChoice(condition, Learnt.NOTHING, schema, columns);
  }

  List<String> byNames() {
    return by.keySet().stream()
        .map(place -> columns.all.get(place).name())
        .collect(Collectors.toList());
  }

  @Override
  public Scan scan() {
    return this;
  }

  @Override
  public Gatherer<Outcome<EvaluationSums>> conclusion() {
    return Gatherer.merging(EvaluationSums.class, Outcome::done);
  }

  @Override
  public String name() {
    return "evaluate";
  }

  @Override
  public List<Column> columns() {
    return columns.columns();
  }

  @Override
  public Collector collector(Outbox outbox) {
    EvaluationSums sums = new EvaluationSums();
    List<Scorer> scorers = models.stream().map(Evaluated::newScorer).collect(Collectors.toList());
    List<Consumer<RowBatch>> counters = new ArrayList<>();
    for (Scorer scorer : scorers) {
      counters.add(stabilities.get(counters.size()).newCounter(scorer));
      by.forEach(
          (place, levels) -> scorer.sums.oneWays.add(new OneWay(columns.all.get(place), levels)));
      sums.models.add(scorer.sums);
    }
    UnaryOperator<RowBatch> filter =
        subset == null ? UnaryOperator.identity() : subset.newFilter(sums.ofSubset);
    return Collector.of(
        batch -> {
          RowBatch chosen = filter.apply(batch);
          add(chosen, scorers, sums);
          counters.forEach(counter -> counter.accept(chosen));
        },
        sums);
  }

  private void add(RowBatch batch, List<Scorer> scorers, EvaluationSums sums) {
    ScoredRows first = scorers.get(0).rows;
    for (Scorer scorer : scorers) {
      scorer.accept(batch);
      Iterator<OneWay> tables = scorer.sums.oneWays.iterator();
      by.keySet().forEach(place -> tables.next().add(batch, place, scorer.rows));
      sums.rowsDiffer |=
          !Arrays.equals(first.source, 0, first.size, scorer.rows.source, 0, scorer.rows.size);
    }
    if (scorers.size() > 1) {
      compare(scorers.get(0), scorers.get(1), sums.byDisagreement);
    }
  }

  /** The first model's own sums are made, so its extra is free for the second's expected. */
  private void compare(Scorer first, Scorer second, Bins bins) {
    ScoredRows rows = first.rows;
    for (int i = 0, k = 0; i < rows.size; i++) {
      double one = first.means[rows.source[i]];
      double other = second.means[rows.source[i]];
      double disagreement = byRatio ? other / one : other - one;
      rows.numbers[i] = Double.isNaN(disagreement) ? Double.NaN : Scorer.rounded(disagreement);
      if (!Double.isNaN(disagreement)) {
        while (second.rows.source[k] < rows.source[i]) {
          k++;
        }
        rows.extra[i] = second.rows.expected[k];
      }
    }
    bins.add(rows.numbers, rows);
  }
}
