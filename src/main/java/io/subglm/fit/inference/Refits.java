package io.subglm.fit.inference;

import java.io.Serializable;
import java.util.List;

/** What further fits have added to a result. Immutable. */
public final class Refits implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final Refits NONE = new Refits(List.of(), List.of(), 0);

  public final List<TermTest> tests;

  /** By falling penalty. */
  public final List<PathPoint> path;

  /** The scans that they took after the fit's own last round. */
  public final int rounds;

  public Refits(List<TermTest> tests, List<PathPoint> path, int rounds) {
    this.tests = List.copyOf(tests);
    this.path = List.copyOf(path);
    this.rounds = rounds;
  }
}
