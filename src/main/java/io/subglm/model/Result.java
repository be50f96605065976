package io.subglm.model;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** What a fit writes: one {@link Model}, or a {@link ModelSet}. */
public interface Result {
  /** If not, the {@link #warnings} say why. */
  boolean converged();

  List<String> warnings();

  int rounds();

  /** Writes JSON and leaves the stream open. */
  void write(OutputStream out) throws IOException;
}
