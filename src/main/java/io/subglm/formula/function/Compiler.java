package io.subglm.formula.function;

import io.subglm.formula.learn.Learnt;
import io.subglm.formula.syntax.Constant;
import io.subglm.formula.syntax.Limits;
import io.subglm.formula.syntax.Syntax;
import io.subglm.formula.syntax.Syntax.Kind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Checks the arguments and types in an expression, and turns it into a {@link Value}. */
public final class Compiler {
  /** Gives the values of a table's columns. */
  public interface Columns {
    /** {@code asText} says that the name stands where text is wanted. */
    Value valueOf(Syntax name, boolean asText);
  }

  private final Registry registry;
  private final Learnt learnt;
  private final Completion completion;
  private final Columns columns;
  private final Map<String, Question> questions = new LinkedHashMap<>();
  private final UnreadDates unreadDates = new UnreadDates();
  private long vectorElements;
  private long basisColumns;

  public Compiler(Registry registry, Learnt learnt, Columns columns) {
    this.registry = registry;
    this.learnt = learnt;
    this.completion = new Completion(registry, learnt);
    this.columns = columns;
  }

  /** Visits the column names below a node, and says of each whether text is wanted there. */
  public static void visitNames(
      Registry registry, Syntax node, boolean asText, BiConsumer<Syntax, Boolean> visitor) {
    if (node.kind == Kind.NAME) {
      visitor.accept(node, asText);
    } else if (node.kind == Kind.PARENTHESES) {
      visitNames(registry, node.first(), false, visitor);
    } else if (node.kind == Kind.CALL || node.kind == Kind.OPERATOR) {
      Definition definition = registry.definitionOf(node);
      List<String> parameters = definition.match(node);
      for (int a = 0; a < parameters.size(); a++) {
        boolean text = wantsText(definition.typeOf(parameters.get(a)), node);
        visitNames(registry, node.arguments.get(a), text, visitor);
      }
    }
  }

  private static boolean wantsText(Takes takes, Syntax call) {
    return takes == Takes.TEXTS
        || (takes == Takes.VALUES && call.arguments.stream().anyMatch(Compiler::isQuoted));
  }

  private static boolean isQuoted(Syntax node) {
    return node.kind == Kind.STRING
        || (node.isCall("c") && node.arguments.stream().anyMatch(Compiler::isQuoted));
  }

  /** What the expressions compiled so far must learn next. */
  public Collection<Question> questions() {
    return Collections.unmodifiableCollection(questions.values());
  }

  /** The texts that the expressions compiled so far have failed to read as dates. */
  public UnreadDates unreadDates() {
    return unreadDates;
  }

  /** The value of an expression that stands for one value in each row, or for a basis. */
  public Value compile(Syntax node) {
    Value value = valueOf(node, false);
    if (value.type == Type.NULL || value.type == Type.LIST) {
      throw node.error(node + " is " + value.type.words() + ", where a value is needed");
    }
    checkSingle(node, value);
    return value;
  }

  /** Whether an expression is the same in every row, be it one value or a vector. */
  public boolean isConstant(Syntax node) {
    return valueOf(node, false).isConstant();
  }

  /** The arguments of a call or an operator that compiles, with those that it has learnt. */
  public Call argumentsOf(Syntax written) {
    Syntax node = completion.of(written);
    List<Value> values = new ArrayList<>();
    node.arguments.forEach(argument -> values.add(valueOf(argument, false)));
    return new Call(
        node, written.toString(), this, registry.definitionOf(node).match(node), values);
  }

  private static void checkSingle(Syntax node, Value value) {
    if (value.isConstant() && value.length() != 1) {
      throw node.error(
          node
              + " has "
              + value.length()
              + " elements, where a column or a single value is needed");
    }
  }

  private Value valueOf(Syntax written, boolean asText) {
    Syntax node = completion.of(written);
    switch (node.kind) {
      case NAME:
        return columns.valueOf(node, asText);
      case CONSTANT:
        return constant(Constant.named(node.text).orElseThrow());
      case NUMBER:
        return Value.constant(Type.NUMBER, node.number());
      case LOGICAL:
        return Value.constant(Type.LOGICAL, node.text.equals("TRUE") ? 1 : 0);
      case STRING:
        return Value.constantText(List.of(node.text), 0);
      case PARENTHESES:
        return valueOf(node.first(), false);
      case DOT:
        throw node.error("'.' cannot be used inside an expression");
      default:
        return counted(node, call(node, written.toString()));
    }
  }

  private static Value constant(Constant constant) {
    switch (constant) {
      case PI:
        return Value.constant(Type.NUMBER, Math.PI);
      case T:
      case F:
        return Value.constant(Type.LOGICAL, constant == Constant.T ? 1 : 0);
      case INFINITY:
        return Value.constant(Type.NUMBER, Double.POSITIVE_INFINITY);
      case MISSING:
        return Value.constant(Type.LOGICAL, Double.NaN).partial();
      case MISSING_TEXT:
        return Value.constantText(List.of(), Double.NaN).partial();
      case NULL:
        return Value.NULL;
      default:
        return Value.constant(Type.NUMBER, Double.NaN).partial();
    }
  }

  private Value call(Syntax node, String key) {
    Definition definition = registry.definitionOf(node);
    List<String> parameters = definition.match(node);
    List<Value> values = new ArrayList<>();
    List<Integer> byRow = new ArrayList<>();
    for (int a = 0; a < parameters.size(); a++) {
      Takes takes = definition.typeOf(parameters.get(a));
      Syntax argument = node.arguments.get(a);
      Value value = valueOf(argument, wantsText(takes, node));
      values.add(value);
      boolean leftOut = value.type == Type.NULL && !definition.isRequired(parameters.get(a));
      if (value.type != Type.UNLEARNT && !leftOut) {
        takes.check(argument, value);
        if (takes.isByRow()) {
          byRow.add(a);
        }
      }
    }
    if (byRow.size() > Limits.COMBINED_ARGUMENTS) {
      throw node.error(node.text + "() takes at most " + Limits.COMBINED_ARGUMENTS + " arguments");
    } else if (values.stream().anyMatch(value -> value.type == Type.UNLEARNT)) {
      return Value.UNLEARNT;
    }
    boolean constant = byRow.stream().allMatch(a -> values.get(a).isConstant());
    if (!constant) {
      byRow.forEach(a -> checkSingle(node.arguments.get(a), values.get(a)));
    }
    Value result = definition.apply(new Call(node, key, this, parameters, values));
    if (constant && !result.isConstant() && (result.type.isNumeric() || result.type.isTextual())) {
      IntSummaryStatistics lengths =
          byRow.stream().mapToInt(a -> values.get(a).length()).summaryStatistics();
      result = result.folded(lengths.getMin() == 0 ? 0 : lengths.getMax());
    }
    return byRow.stream().anyMatch(a -> values.get(a).isPartial()) ? result.partial() : result;
  }

  private Value counted(Syntax node, Value value) {
    vectorElements += value.isConstant() ? value.length() : 0;
    if (vectorElements > Limits.VECTOR_ELEMENTS) {
      throw node.error(
          "the vectors have more than "
              + Limits.VECTOR_ELEMENTS
              + " elements in all, which is the limit");
    }
    return value;
  }

  void claimColumns(Syntax node, int count) {
    basisColumns += count;
    if (basisColumns > Limits.COEFFICIENTS) {
      throw node.error(
          "the bases have more than " + Limits.COEFFICIENTS + " columns, which is the limit");
    }
  }

  void ask(Syntax node, Question question) {
    // A call may be asked both for its own numbers and, by another, for its levels; but not at
    // once.
    questions.putIfAbsent(question.key(), question);
    if (questions.size() > Limits.LEARNING_CALLS) {
      throw node.error(
          "more than " + Limits.LEARNING_CALLS + " calls learn from the data, which is the limit");
    }
  }

  Optional<List<String>> learntLevels(Syntax expression) {
    return Optional.ofNullable(learnt.levels().get(expression.toString()));
  }
}
