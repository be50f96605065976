package io.subglm.fit.problem;

/** The values of --chunks: when the pilot reads only a part of the table. */
public enum Chunking {
  /** Where the table is large enough to gain by it. */
  AUTO,
  ALWAYS,
  NEVER
}
