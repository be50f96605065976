package io.subglm.design.frame;

import io.subglm.formula.smooth.SmoothBasis;
import java.util.Map;
import java.util.TreeMap;

/** Gives the frame of a new fit what a saved model of the same formula has learnt. */
public final class KnownFrames {
  private KnownFrames() {}

  /** With the saved frame's knots, moments and smooths' bases, so that it needs no survey. */
  public static ModelFrame like(ModelFrame saved, ModelFrame fresh) {
    Map<Integer, SmoothBasis> bases = new TreeMap<>();
    saved.smooths().forEach((variable, smooth) -> bases.put(variable, smooth.basis()));
    return fresh.knowing(saved.learnt()).withBases(bases, true);
  }
}
