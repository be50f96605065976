package io.subglm.engine.mapreduce;

import io.subglm.engine.runtime.SideFile;
import io.subglm.step.Metered;
import java.io.IOException;
import java.io.Serializable;
import java.util.Map;

/** Turns the result of a chain of steps into files, in the reducer that has reached it. */
interface ResultWriter extends Serializable {
  SideFile<ResultWriter> FILE = new SideFile<>("writer", ResultWriter.class);

  /** Comes first, with the rows that the steps have converted. */
  default void noteReads(Metered.Result<?> cost) {}

  /** Each file's name and content: bytes, or an object to be serialised. */
  Map<String, ? extends Serializable> filesOf(Object result) throws IOException;
}
