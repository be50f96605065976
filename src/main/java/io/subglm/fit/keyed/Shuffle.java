package io.subglm.fit.keyed;

import io.subglm.step.Outbox;
import java.util.Arrays;

/** One task's tables of sums. It sends them to the blocks whenever they outgrow its memory. */
public final class Shuffle {
  private final Outbox outbox;
  private final int blocks;
  private final KeyedSums[] tables;
  private final long budget;

  /** {@code widths} has each table's number of sums for a key. */
  public Shuffle(Outbox outbox, int blocks, int... widths) {
    this.outbox = outbox;
    this.blocks = blocks;
    budget = taskBudget() / outbox.senders();
    tables = Arrays.stream(widths).mapToObj(KeyedSums::new).toArray(KeyedSums[]::new);
  }

  /** The bytes that one task may fill: a third of the heap, which a task on each core may share. */
  public static long taskBudget() {
    Runtime runtime = Runtime.getRuntime();
    return Math.min(1L << 30, runtime.maxMemory() / 3 / runtime.availableProcessors());
  }

  /** The table to add to, until {@link #endBatch}. */
  public KeyedSums table(int number) {
    return tables[number];
  }

  public void endBatch() {
    if (Arrays.stream(tables).mapToLong(KeyedSums::bytes).sum() > budget) {
      flush();
    }
  }

  /** Sends all that is held. */
  public void flush() {
    for (int t = 0; t < tables.length; t++) {
      tables[t].deal(t, blocks, 0, (parcel, block) -> outbox.send(block, parcel));
      tables[t] = new KeyedSums(tables[t].width);
    }
  }
}
