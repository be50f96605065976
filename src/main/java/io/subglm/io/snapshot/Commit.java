package io.subglm.io.snapshot;

import java.io.Serializable;

/** The step from one version of a table to the next. */
public final class Commit implements Serializable {
  private static final long serialVersionUID = 1L;

  public final long parent;
  public final long version;

  /** Whether its writer has declared that the table has the same rows after it. */
  final boolean keepsRows;

  public Commit(long parent, long version, boolean keepsRows) {
    this.parent = parent;
    this.version = version;
    this.keepsRows = keepsRows;
  }
}
