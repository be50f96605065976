package io.subglm.study;

import io.subglm.design.frame.ModelFrame;
import io.subglm.engine.mapreduce.FitInput;
import io.subglm.engine.memory.MemoryEngine;
import io.subglm.error.InputException;
import io.subglm.fit.ColumnSurveyStep;
import io.subglm.fit.FitPlan;
import io.subglm.fit.paper.Shortlist;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.round.FitResult;
import io.subglm.io.Table;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Mergeable;
import io.subglm.step.Step;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;

/**
 * A table's model columns held in memory, so that it can be fitted many times without reading it.
 * Threads may share a table.
 */
public final class MemoryTable {
  private final ModelFrame frame;
  private final List<RowBatch> batches;
  private final long estimatedRows;
  private final MemoryEngine engine;

  /** The batches hold the frame's columns. */
  MemoryTable(ModelFrame frame, List<RowBatch> batches, long estimatedRows) {
    this.batches = batches;
    this.estimatedRows = estimatedRows;
    engine = new MemoryEngine(batches);
    this.frame = engine.finish(ColumnSurveyStep.of(frame));
  }

  /** Reads the columns that the settings' formula, weights and subset name. */
  public static MemoryTable read(Configuration conf, Settings settings, Consumer<String> warn)
      throws IOException {
    Table table = FitInput.openTable(conf, settings);
    table.notices().forEach(warn);
    table.warnings().forEach(warn);
    ModelFrame frame = new FitInput(conf, new FitOptions(settings), table).frame;
    List<RowBatch> batches = new ArrayList<>();
    try (RowSource rows = table.rows(conf, frame.columns())) {
      for (RowBatch batch = new RowBatch(frame.columns());
          rows.next(batch);
          batch = new RowBatch(frame.columns())) {
        batches.add(batch);
      }
    }
    return new MemoryTable(frame, batches, table.estimatedRows());
  }

  /** The formula and weights are those that the table was read for. */
  public FitResult fit(Settings settings) {
    return engine.run(pilotOf(new FitOptions(settings)));
  }

  /** The model's fit to every row, whatever the settings say about sampling. */
  FitResult fitWhole(Settings settings) {
    Settings whole = settings.without(Option.TOLERANCE).without(Option.MAX_ROUNDS);
    for (Option option : Grid.options()) {
      whole = whole.without(option);
    }
    return fit(whole.with(Option.SAMPLE_SIZE, FitOptions.MAX_SAMPLE));
  }

  /**
   * Hands on what {@link #fit} would give for each of the settings, with its place in the list.
   * They differ only in how they sample, and share the scans that they have in common.
   */
  public void fitEach(List<Settings> grid, ObjIntConsumer<FitResult> results) {
    if (!frame.absorbed().isEmpty()) {
      throw new InputException(
          "study does not go with absorbed effects, which are fitted to all rows");
    }
    Map<List<Object>, Map<Integer, Step<FitResult>>> byPilot = new LinkedHashMap<>();
    for (int cell = 0; cell < grid.size(); cell++) {
      FitOptions options = new FitOptions(grid.get(cell));
      byPilot
          .computeIfAbsent(
              List.of(options.seed, options.method, options.pilotSize),
              key -> new LinkedHashMap<>())
          .put(cell, pilotOf(options));
    }
    byPilot.values().forEach(pilots -> fitFromOnePilot(pilots, results));
  }

  private Step<FitResult> pilotOf(FitOptions options) {
    return FitPlan.firstStep(options, frame, batches.get(0), estimatedRows);
  }

  private void fitFromOnePilot(
      Map<Integer, Step<FitResult>> pilots, ObjIntConsumer<FitResult> results) {
    Mergeable<?> drawn =
        engine.scan(pilots.values().iterator().next().scan(), (block, parcel) -> {});
    Map<Integer, Step<FitResult>> sharing = new LinkedHashMap<>();
    pilots.forEach(
        (cell, pilot) -> {
          Step<FitResult> next = MemoryEngine.take(pilot, outbox -> drawn).next().orElseThrow();
          while (next.scan().blocks().isEmpty()) {
            next = engine.take(next).next().orElseThrow();
          }
          if (Shortlist.canServe(next.scan())) {
            sharing.put(cell, next);
          } else {
            results.accept(engine.run(next), cell);
          }
        });
    if (!sharing.isEmpty()) {
      Shortlist shortlist =
          new Shortlist(sharing.values().stream().map(Step::scan).collect(Collectors.toList()));
      batches.forEach(shortlist::accept);
      sharing.forEach(
          (cell, round) ->
              results.accept(
                  engine.finish(
                      MemoryEngine.take(round, outbox -> shortlist.draw(round.scan(), outbox))),
                  cell));
    }
  }
}
