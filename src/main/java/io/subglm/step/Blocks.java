package io.subglm.step;

import java.io.Serializable;

/** The workers that share out what a {@link Scan} sends, each in a reducer of its own. */
public interface Blocks {
  int count();

  /** One block's work. It gets its own parcels, and the summaries of all tasks. */
  Gatherer<? extends Serializable> worker();

  /** The name of the job that joins the blocks, as in "combine 2". */
  String conclusionName();
}
