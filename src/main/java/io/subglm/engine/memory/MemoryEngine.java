package io.subglm.engine.memory;

import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Mergeable;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Runs steps in the calling thread, as one task. Threads may share an engine. */
public final class MemoryEngine {
  private final List<RowBatch> batches;

  /** The batches have the columns that the steps ask for. Filters are only advice, and ignored. */
  public MemoryEngine(List<RowBatch> batches) {
    this.batches = batches;
  }

  /** Takes this step and all that follow it. */
  public <R> R run(Step<R> first) {
    return finish(Outcome.goOn(first));
  }

  /** Takes the steps that are still due. */
  public <R> R finish(Outcome<R> start) {
    Outcome<R> outcome = start;
    while (outcome.next().isPresent()) {
      outcome = take(outcome.next().get());
    }
    return outcome.result();
  }

  /** Takes one step. */
  public <R> Outcome<R> take(Step<R> step) {
    return take(step, outbox -> scan(step.scan(), outbox));
  }

  /** Takes one step, with a stand-in for its scan that fills the outbox and gives the summary. */
  public static <R> Outcome<R> take(Step<R> step, Function<Outbox, Mergeable<?>> scan) {
    List<Gatherer<?>> workers = new ArrayList<>();
    step.scan()
        .blocks()
        .ifPresent(
            blocks -> {
              while (workers.size() < blocks.count()) {
                workers.add(blocks.worker());
              }
            });
    Mergeable<?> summary = scan.apply((block, parcel) -> workers.get(block).accept(parcel));
    Gatherer<Outcome<R>> conclusion = step.conclusion();
    if (workers.isEmpty()) {
      conclusion.accept(summary);
    }
    for (Gatherer<?> worker : workers) {
      worker.accept(summary);
      conclusion.accept(worker.finish());
    }
    return conclusion.finish();
  }

  /** Feeds every batch to the scan, and returns its summary. */
  public Mergeable<?> scan(Scan scan, Outbox outbox) {
    Collector collector = scan.collector(outbox);
    batches.forEach(collector::accept);
    return collector.finish();
  }
}
