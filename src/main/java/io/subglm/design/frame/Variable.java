package io.subglm.design.frame;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.formula.basis.Basis;
import io.subglm.formula.basis.Derivative;
import io.subglm.formula.column.LevelOrder;
import io.subglm.formula.column.TextOperations;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.syntax.Syntax;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One variable of a model frame: a column, or an expression such as {@code log(x)}. */
public final class Variable implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What a variable is to the model, which decides the types that it may have. */
  enum Role {
    PREDICTOR,
    OFFSET,
    RESPONSE,
    /** A response that may also be a factor. */
    BINOMIAL_RESPONSE,
    WEIGHT
  }

  private final String name;
  private final Syntax expression;
  private final Role role;
  private final @Nullable LevelOrder order;
  private final @Nullable Basis basis;
  private final boolean partial;

  Variable(String name, Syntax expression, Role role, Compiler compiler) {
    this.name = name;
    this.expression = expression;
    this.role = role;
    Value value = compile(compiler);
    boolean predictor = role == Role.PREDICTOR;
    if (!predictor && value.type != Type.UNLEARNT) {
      checkType(value.type);
    }
    order =
        value.type.isTextual() || (predictor && value.type == Type.LOGICAL) ? value.order() : null;
    basis = predictor ? value.basis().orElse(null) : null;
    partial = value.isPartial();
  }

  private Variable(Variable variable, Basis basis) {
    name = variable.name;
    expression = variable.expression;
    role = variable.role;
    order = variable.order;
    partial = variable.partial;
    this.basis = basis;
  }

  /** The same variable with the derivative of its basis. */
  Variable differentiated() {
    return new Variable(this, new Derivative(requireNonNull(basis)));
  }

  /** The same variable for a compiler that has learnt more. */
  Variable recompiled(Compiler compiler) {
    return new Variable(name, expression, role, compiler);
  }

  private void checkType(Type type) {
    if (type.isNumeric() || (type.isTextual() && role == Role.BINOMIAL_RESPONSE)) {
      return;
    } else if (role == Role.WEIGHT) {
      throw new InputException("the weight " + name + " is not numeric");
    }
    throw expression.error(
        role == Role.OFFSET
            ? name + " is not numeric"
            : "the response " + name + " is not numeric, and only the binomial families take text");
  }

  Value compile(Compiler compiler) {
    Value value = compiler.compile(expression);
    if (role != Role.PREDICTOR
        && value.type == Type.FACTOR
        && value.order().equals(LevelOrder.OF_LOGICALS)) {
      // As a response, factor() of a logical value is that value, even if it is TRUE in every row.
      return Value.of(
          Type.LOGICAL,
          TextOperations.read(value.texts(), LevelOrder.FALSE_AND_TRUE::indexOf, Double.NaN));
    }
    return value;
  }

  /** As R writes it in a coefficient's name. */
  public String name() {
    return name;
  }

  public boolean isFactor() {
    return order != null;
  }

  /** The order of a factor's levels. */
  public LevelOrder order() {
    return requireNonNull(order);
  }

  /** The functions that turn the number which a frame holds into the columns of a term. */
  public Optional<Basis> basis() {
    return Optional.ofNullable(basis);
  }

  /** The columns that a number gives a term: more than one for a basis such as a spline. */
  public int columnCount() {
    return basis == null ? 1 : basis.columns();
  }

  /** Whether a row may lack it by design, as one outside the breaks of cut() does. */
  public boolean isPartial() {
    return partial;
  }

  /** What is computed, inside any offset(). */
  public Syntax expression() {
    return expression;
  }
}
