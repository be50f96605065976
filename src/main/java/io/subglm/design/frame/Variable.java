package io.subglm.design.frame;

import io.subglm.formula.syntax.Syntax;
import java.io.Serializable;

/** One variable of a model frame: a column, or an expression such as {@code log(x)}. */
public final class Variable implements Serializable {
  private static final long serialVersionUID = 1L;

  /** How the values enter the model. */
  public enum Kind {
    NUMBER,
    /** A factor with the levels FALSE and TRUE, whichever occur. */
    LOGICAL,
    /** A factor whose levels sort as numbers. */
    NUMBER_FACTOR,
    /** A factor whose levels sort by code point. */
    TEXT_FACTOR
  }

  private final String name;
  private final Kind kind;
  private final Syntax value;

  Variable(String name, Kind kind, Syntax value) {
    this.name = name;
    this.kind = kind;
    this.value = value;
  }

  /** As R writes it in a coefficient's name. */
  public String name() {
    return name;
  }

  public Kind kind() {
    return kind;
  }

  /** The columns that a number gives a term: more than one for a basis such as a spline. */
  public int columnCount() {
    return 1;
  }

  public boolean isFactor() {
    return kind != Kind.NUMBER;
  }

  /** The expression inside any factor() or offset(). */
  public Syntax value() {
    return value;
  }
}
