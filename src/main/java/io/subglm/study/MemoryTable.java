package io.subglm.study;

import io.subglm.design.frame.ModelFrame;
import io.subglm.estimate.Block;
import io.subglm.estimate.CapCollector;
import io.subglm.estimate.Combiner;
import io.subglm.estimate.FitOptions;
import io.subglm.estimate.Pilot;
import io.subglm.estimate.Progress;
import io.subglm.estimate.Round;
import io.subglm.estimate.RoundResult;
import io.subglm.estimate.ScanSums;
import io.subglm.estimate.Shortlist;
import io.subglm.estimate.Subsampler;
import io.subglm.io.Table;
import io.subglm.job.FitPlan;
import io.subglm.sampling.PilotCollector;
import io.subglm.sampling.PilotPlan;
import io.subglm.sampling.PilotSample;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * A table's model columns held in memory, so that it can be fitted many times without reading it. A
 * fit takes the same steps on the same classes as the three jobs. Threads may share a table.
 */
public final class MemoryTable {
  /** The most rows that a fit can be asked to hold. */
  private static final int ALL_ROWS = 100_000_000;

  private final ModelFrame frame;
  private final List<RowBatch> batches;
  private final long estimatedRows;

  /** The batches hold the frame's columns. */
  MemoryTable(ModelFrame frame, List<RowBatch> batches, long estimatedRows) {
    this.frame = frame;
    this.batches = batches;
    this.estimatedRows = estimatedRows;
  }

  /** Reads the columns that the settings' formula and weights name. */
  public MemoryTable(Configuration conf, Settings settings) throws IOException {
    Table table = FitPlan.openTable(conf, settings);
    frame = FitPlan.of(conf, new FitOptions(settings), table).frame;
    estimatedRows = table.estimatedRows();
    batches = new ArrayList<>();
    try (RowSource rows = table.rows(conf, frame.columns())) {
      for (RowBatch batch = new RowBatch(frame.columns());
          rows.next(batch);
          batch = new RowBatch(frame.columns())) {
        batches.add(batch);
      }
    }
  }

  /** The formula and weights are those that the table was read for. */
  public RoundResult fit(Settings settings) {
    FitOptions options = new FitOptions(settings);
    return finish(Pilot.fit(options, frame, drawPilot(options)));
  }

  /** The model's fit to every row, whatever the settings say about sampling. */
  RoundResult fitWhole(Settings settings) {
    Settings whole = settings.without(Option.TOLERANCE).without(Option.MAX_ROUNDS);
    for (Option option : Grid.options()) {
      whole = whole.without(option);
    }
    return fit(whole.with(Option.SAMPLE_SIZE, ALL_ROWS));
  }

  /**
   * Hands on what {@link #fit} would give for each of the settings, with its place in the list.
   * They differ only in how they sample, and share the scans that they have in common.
   */
  public void fitEach(List<Settings> grid, ObjIntConsumer<RoundResult> results) {
    Map<List<Object>, Map<Integer, FitOptions>> byPilot = new LinkedHashMap<>();
    for (int cell = 0; cell < grid.size(); cell++) {
      FitOptions options = new FitOptions(grid.get(cell));
      byPilot
          .computeIfAbsent(
              List.of(options.seed, options.method, options.pilotSize),
              key -> new LinkedHashMap<>())
          .put(cell, options);
    }
    byPilot.values().forEach(cells -> fitFromOnePilot(cells, results));
  }

  private void fitFromOnePilot(
      Map<Integer, FitOptions> cells, ObjIntConsumer<RoundResult> results) {
    PilotSample sample = drawPilot(cells.values().iterator().next());
    Map<Integer, Progress> sharing = new LinkedHashMap<>();
    cells.forEach(
        (cell, options) -> {
          Progress progress = Pilot.fit(options, frame, sample);
          if (Shortlist.canServe(progress.round)) {
            settleCap(progress.round);
            sharing.put(cell, progress);
          } else {
            results.accept(finish(progress), cell);
          }
        });
    if (!sharing.isEmpty()) {
      Shortlist shortlist =
          new Shortlist(
              sharing.values().stream()
                  .map(progress -> progress.round)
                  .collect(Collectors.toList()));
      batches.forEach(shortlist::accept);
      sharing.forEach(
          (cell, progress) ->
              results.accept(
                  combine(progress, sink -> shortlist.draw(progress.round, sink)), cell));
    }
  }

  private PilotSample drawPilot(FitOptions options) {
    PilotPlan plan = options.pilotPlan(frame, batches.get(0), estimatedRows);
    while (true) {
      PilotCollector collector = new PilotCollector(plan, options.maxBadRows);
      batches.forEach(collector::accept);
      PilotSample sample = collector.finish();
      if (!sample.fallsShort()) {
        return sample;
      }
      plan = plan.widened(sample.usableRows());
    }
  }

  /** Runs rounds until none is due. */
  private RoundResult finish(Progress first) {
    RoundResult result = runRound(first);
    while (result.next().isPresent()) {
      result = runRound(result.next().get());
    }
    return result;
  }

  private RoundResult runRound(Progress progress) {
    settleCap(progress.round);
    return combine(
        progress,
        sink -> {
          Subsampler subsampler = new Subsampler(progress.round, sink);
          batches.forEach(subsampler::accept);
          return subsampler.finish();
        });
  }

  private void settleCap(Round round) {
    if (round.needsExactCap()) {
      CapCollector cap = new CapCollector(round);
      batches.forEach(cap::accept);
      round.rule.useExactCap(cap.finish().threshold());
    }
  }

  /** Fits and combines the blocks that the scan fills. */
  private static RoundResult combine(Progress progress, Function<Subsampler.Sink, ScanSums> scan) {
    Round round = progress.round;
    List<Block> blocks =
        Stream.generate(() -> new Block(round)).limit(round.blocks).collect(Collectors.toList());
    ScanSums sums = scan.apply((block, rows) -> blocks.get(block).accept(rows));
    Combiner combiner = new Combiner(progress);
    for (Block block : blocks) {
      block.accept(sums);
      combiner.accept(block.fit());
    }
    return combiner.finish();
  }
}
