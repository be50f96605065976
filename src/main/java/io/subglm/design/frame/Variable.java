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
import io.subglm.formula.smooth.RandomFactor;
import io.subglm.formula.smooth.SmoothBasis;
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
    /** The second number of a smooth, which is in no term of its own. */
    ARGUMENT,
    OFFSET,
    RESPONSE,
    /** A response that may also be a factor. */
    BINOMIAL_RESPONSE,
    /** A response that is a factor, whose every level is a class. */
    CLASS,
    /** The same where the order of the levels counts. */
    ORDERED_CLASS,
    WEIGHT,
    /** The grouping of random effects that are columns of the design. */
    RANDOM
  }

  private final String name;
  private final Syntax expression;
  private final Role role;
  private final @Nullable LevelOrder order;
  private final @Nullable Basis basis;
  private final boolean partial;
  private final @Nullable Smooth smooth;
  private final @Nullable RandomFactor random;

  Variable(String name, Syntax expression, Role role, @Nullable Smooth smooth, Compiler compiler) {
    this.smooth = smooth;
    random = null;
    this.name = name;
    this.expression = expression;
    this.role = role;
    Value value = compile(compiler);
    boolean predictor = role == Role.PREDICTOR;
    if (!predictor && role != Role.ARGUMENT && value.type != Type.UNLEARNT) {
      checkType(value.type);
    }
    order =
        value.type.isTextual() || (predictor && value.type == Type.LOGICAL) ? value.order() : null;
    basis = predictor ? value.basis().orElse(null) : null;
    partial = value.isPartial();
    if (role == Role.ORDERED_CLASS && order != null && !order.isMeant()) {
      throw expression.error(
          "the classes of "
              + name
              + " are text, whose order would be the alphabet's; state it, lowest first, as in factor("
              + expression.names().iterator().next()
              + ", levels = c(\"low\", \"middle\", \"high\"))");
    }
  }

  /** Whether it is the response of a multinomial model. */
  public boolean isUnordered() {
    return role == Role.CLASS;
  }

  /** Whether it is a response whose every level is a class. */
  public boolean isClass() {
    return role == Role.CLASS || role == Role.ORDERED_CLASS;
  }

  Variable(RandomFactor random) {
    this.random = random;
    name = "1 | " + random.name();
    expression = random.written();
    role = Role.RANDOM;
    order = LevelOrder.OF_TEXTS;
    basis = null;
    partial = false;
    smooth = null;
  }

  private Variable(Variable variable, @Nullable Basis basis, @Nullable Smooth smooth) {
    this.smooth = smooth;
    random = null;
    name = variable.name;
    expression = variable.expression;
    role = variable.role;
    order = variable.order;
    partial = variable.partial;
    this.basis = basis;
  }

  /** The same variable with the derivative of its basis, or of its surface along an axis. */
  Variable differentiated(int axis) {
    return basis == null
        ? new Variable(this, null, requireNonNull(smooth).differentiated(axis))
        : new Variable(this, new Derivative(basis), smooth);
  }

  /** The same variable for a compiler that has learnt more. */
  Variable recompiled(Compiler compiler) {
    return random != null ? this : new Variable(name, expression, role, smooth, compiler);
  }

  /** This smooth with a basis. */
  Variable with(SmoothBasis learnt, boolean settled, Compiler compiler) {
    return new Variable(
        name, expression, role, requireNonNull(smooth).with(learnt, settled), compiler);
  }

  private void checkType(Type type) {
    if (type.isNumeric() || (type.isTextual() && (role == Role.BINOMIAL_RESPONSE || isClass()))) {
      return;
    } else if (role == Role.WEIGHT) {
      throw new InputException("the weight " + name + " is not numeric");
    }
    throw expression.error(
        role == Role.OFFSET
            ? name + " is not numeric"
            : "the response "
                + name
                + " is not numeric, and only the binomial, multinomial and ordinal families take text");
  }

  /** Random effects have no value of their own: their levels come from the {@link LevelKeys}. */
  public Value compile(Compiler compiler) {
    if (smooth != null || random != null) {
      return smooth == null ? Value.NULL : compile(smooth, compiler);
    }
    Value value = compiler.compile(expression);
    if (role == Role.ARGUMENT) {
      return value.type.isNumeric() ? plain(value, value) : value;
    } else if (role != Role.PREDICTOR
        && !isClass()
        && value.type == Type.FACTOR
        && value.order().equals(LevelOrder.OF_LOGICALS)) {
      // As a response, factor() of a logical value is that value, even if it is TRUE in every row.
      return Value.of(
          Type.LOGICAL,
          TextOperations.read(value.texts(), LevelOrder.FALSE_AND_TRUE::indexOf, Double.NaN));
    }
    return value;
  }

  private static Value compile(Smooth smooth, Compiler compiler) {
    for (Syntax argument : smooth.term.arguments) {
      Type type = compiler.compile(argument).type;
      if (type == Type.UNLEARNT) {
        return Value.UNLEARNT;
      } else if (!type.isNumeric() || type == Type.LOGICAL) {
        throw argument.error(
            argument
                + " is "
                + type.words()
                + ", and a smooth needs a number; for a factor's random effects write (1 | "
                + argument
                + ")");
      }
    }
    Syntax by = smooth.term.by;
    if (by != null && compiler.compile(by).type == Type.BASIS) {
      throw by.error("'by' must be a number or a factor");
    }
    Value x =
        plain(compiler.compile(smooth.argument()), compiler.compile(smooth.term.arguments.get(0)));
    Value value =
        smooth.isLearnt() && !smooth.isSurface() ? Value.basis(smooth.basis().curves(), x) : x;
    return x.isPartial() ? value.partial() : value;
  }

  /** A number without any basis of its own, as scale() has, and with the other's slope. */
  private static Value plain(Value number, Value sloping) {
    Value plain = Value.of(Type.NUMBER, number.numbers()).withSlope(sloping::slope);
    return number.isPartial() ? plain.partial() : plain;
  }

  public Optional<Smooth> smooth() {
    return Optional.ofNullable(smooth);
  }

  /** Whether its columns are functions of what the frame holds, and not that itself. */
  public boolean isExpanded() {
    return basis != null || smooth != null;
  }

  public Optional<RandomFactor> random() {
    return Optional.ofNullable(random);
  }

  /** The values that hold a number's columns in one row. */
  public int slotCount() {
    return basis == null ? columnCount() : basis.slots();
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
    return smooth != null ? smooth.columns() : basis == null ? 1 : basis.columns();
  }

  /** Whether a row may lack it by design, as one outside the breaks of cut() does. */
  public boolean isPartial() {
    return partial;
  }

  /** What is computed, inside any offset(). For a smooth it is the first argument. */
  public Syntax expression() {
    return expression;
  }
}
