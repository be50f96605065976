package io.subglm.step;

/** A summary that can say how many rows it has seen, for those who watch a job. */
public interface Counted {
  long rowsRead();

  long rowsUsed();

  default long rowsSampled() {
    return 0;
  }
}
