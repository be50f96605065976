package io.subglm.step;

import java.io.Serializable;

/**
 * One read of the table, and what follows from it. A step knows no engine: {@code engine.memory}
 * runs it in one thread, and {@code engine.mapreduce} as one or two jobs.
 *
 * @param <R> the result at the end of the chain of steps
 */
public interface Step<R> extends Serializable {
  /** What the tasks do. It is sent to all of them, so it holds no more than they need. */
  Scan scan();

  /** Why the step is due, where the user should be told; else empty. */
  default String reason() {
    return "";
  }

  /** Takes what each of the scan's {@link Blocks} has made, or else each task's summary. */
  Gatherer<Outcome<R>> conclusion();
}
