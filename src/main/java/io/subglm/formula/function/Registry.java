package io.subglm.formula.function;

import io.subglm.formula.syntax.Syntax;

/** The functions and operators that a {@link Compiler} knows. */
public interface Registry {
  /** The definition of a call or an operator, or an error that shows its place. */
  Definition definitionOf(Syntax node);
}
