package io.subglm.design.frame;

import io.subglm.formula.basis.Surface;
import io.subglm.formula.smooth.SmoothBasis;
import io.subglm.formula.smooth.SmoothTerm;
import io.subglm.formula.syntax.Syntax;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What makes a predictor a smooth: its term, its further variables, and its basis once that is
 * learnt.
 */
public final class Smooth implements Serializable {
  private static final long serialVersionUID = 1L;

  public final SmoothTerm term;

  /**
   * The predictor that holds its second argument, and the one that multiplies it; or {@link
   * ModelFrame#ABSENT}.
   */
  public final int second;

  public final int by;

  private final @Nullable SmoothBasis basis;

  /** Whether the basis is that of all rows, and not a guess from some. */
  final boolean settled;

  /** The axis along which its surface is differentiated, or −1. */
  private int axis = -1;

  private transient @Nullable Surface surface;

  Smooth(SmoothTerm term, int second, int by) {
    this(term, second, by, null, false);
  }

  private Smooth(
      SmoothTerm term, int second, int by, @Nullable SmoothBasis basis, boolean settled) {
    this.term = term;
    this.second = second;
    this.by = by;
    this.basis = basis;
    this.settled = settled;
  }

  Smooth with(SmoothBasis learnt, boolean fromAllRows) {
    return new Smooth(term, second, by, learnt, fromAllRows);
  }

  Smooth differentiated(int along) {
    Smooth derivative = with(basis(), settled);
    derivative.axis = along;
    return derivative;
  }

  boolean isLearnt() {
    return basis != null;
  }

  public SmoothBasis basis() {
    return Objects.requireNonNull(basis, "no rows have been read for it");
  }

  int columns() {
    return basis == null ? term.columns() : basis.columns();
  }

  public boolean isSurface() {
    return second != ModelFrame.ABSENT;
  }

  /** For a smooth of two numbers. */
  public Surface surface() {
    if (surface == null) {
      surface = basis().surface().derivative(axis);
    }
    return surface;
  }

  /**
   * Its first argument. That of a cycle is brought into the range of the knots, once those are
   * sure.
   */
  public Syntax argument() {
    Syntax x = term.arguments.get(0);
    if (term.kind != SmoothTerm.Kind.CC || !settled) {
      return x;
    }
    double[] range = basis().range(0);
    Syntax start = x.derive(Syntax.Kind.NUMBER, Double.toString(range[0]));
    Syntax period = x.derive(Syntax.Kind.NUMBER, Double.toString(range[1] - range[0]));
    Syntax beyond = x.derive(Syntax.Kind.OPERATOR, "-", x, start);
    return x.derive(
        Syntax.Kind.OPERATOR, "+", start, x.derive(Syntax.Kind.OPERATOR, "%%", beyond, period));
  }

  /** As in mgcv, a smooth that is multiplied by a number keeps its constant. */
  boolean isCentred(ModelFrame frame) {
    return by == ModelFrame.ABSENT || frame.variables().get(by).isFactor();
  }
}
