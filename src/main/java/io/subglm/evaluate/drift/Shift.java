package io.subglm.evaluate.drift;

import io.subglm.model.Coefficient;

/** A coefficient that two models both have. */
public final class Shift {
  public final String name;
  public final Coefficient before;
  public final Coefficient now;

  Shift(Coefficient before, Coefficient now) {
    name = now.name();
    this.before = before;
    this.now = now;
  }

  /**
   * The change in the new model's standard errors. It is NaN where that model has no error for it,
   * or only one of the estimates is finite.
   */
  public double inErrors() {
    boolean bothInfinite =
        before.status() == Coefficient.Status.SEPARATED && now.status() == before.status();
    return bothInfinite || now.estimate() == before.estimate()
        ? 0
        : (now.estimate() - before.estimate()) / now.standardError();
  }

  /** What shifts are ranked by. One that is not known comes before all others. */
  double size() {
    return Double.isNaN(inErrors()) ? Double.POSITIVE_INFINITY : Math.abs(inErrors());
  }
}
