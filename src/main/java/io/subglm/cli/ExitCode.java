package io.subglm.cli;

/** How a command ended. */
enum ExitCode {
  OK(0),
  /** The cluster or the file system failed. */
  FAILURE(1),
  /** The options, formula or data are wrong. */
  BAD_INPUT(2),
  /** The model was written, with the reason. */
  NOT_CONVERGED(3),
  /** A limit that the user set was passed. The result was written all the same. */
  LIMIT_PASSED(4);

  final int number;

  ExitCode(int number) {
    this.number = number;
  }
}
