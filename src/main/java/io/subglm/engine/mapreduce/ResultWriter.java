package io.subglm.engine.mapreduce;

import io.subglm.engine.runtime.SideFile;
import java.io.IOException;
import java.io.Serializable;
import java.util.Map;

/** Turns the result of a chain of steps into files, in the reducer that has reached it. */
interface ResultWriter extends Serializable {
  SideFile<ResultWriter> FILE = new SideFile<>("writer", ResultWriter.class);

  /** Comes first: the rows that the steps have converted, over the rows of the table. */
  default void noteReads(double reads) {}

  /** Each file's name and content: bytes, or an object to be serialised. */
  Map<String, ? extends Serializable> filesOf(Object result) throws IOException;
}
