package io.subglm.fit.inference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** What further fits have added to a result. It is empty unless the options ask for them. */
public final class Refits implements Serializable {
  private static final long serialVersionUID = 1L;

  public final List<TermTest> tests = new ArrayList<>();

  /** By falling penalty. */
  public final List<PathPoint> path = new ArrayList<>();

  /** The elastic net's penalty, or NaN. */
  public double lambda = Double.NaN;

  /** The scans that they took beyond the fit's own. */
  public int rounds;
}
