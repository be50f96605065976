package io.subglm.model;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Syntax;
import io.subglm.formula.syntax.Syntax.Kind;
import io.subglm.table.Column;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The formulas that readers of format version 1 understand. These lists never grow. */
final class FirstFormat {
  static final int VERSION = 1;

  private static final Set<String> OUTERMOST_FUNCTIONS = Set.of("factor", "offset");
  private static final Set<String> FUNCTIONS = Set.of("I", "log", "log1p", "sqrt", "exp", "abs");
  private static final Set<String> COMPARISONS = Set.of("==", "!=", "<", "<=", ">", ">=");
  private static final Set<String> OPERATORS = Set.of("+", "-", "*", "/", "^", "&", "|", "!");

  /** Spellings that leave no trace in the variables: a power as **, and %in% between terms. */
  private static final Pattern LATER_SPELLING = Pattern.compile("\\*\\*|%in%");

  private final List<String> textColumns;

  private FirstFormat(ModelFrame frame) {
    textColumns =
        frame.columns().stream()
            .filter(column -> column.type() == ColumnType.TEXT)
            .map(Column::name)
            .collect(Collectors.toList());
  }

  static boolean canHold(Design design) {
    ModelFrame frame = design.frame();
    Formula formula = frame.formula();
    FirstFormat format = new FirstFormat(frame);
    List<Syntax> variables = formula.variables();
    return frame.groupings().isEmpty()
        && !frame.isSmoothed()
        && (frame.weight() == ModelFrame.ABSENT
            || frame.variables().get(frame.weight()).expression().kind == Kind.NAME)
        && !LATER_SPELLING.matcher(formula.toString()).find()
        && Formula.parseFirstDialect(formula.toString()).exactly().equals(formula.exactly())
        && variables.stream().skip(1).noneMatch(variable -> variable.kind == Kind.OPERATOR)
        && variables.stream().allMatch(format::holdsVariable)
        && (frame.hasIntercept() || hasSameColumns(design));
  }

  private static boolean hasSameColumns(Design design) {
    try {
      return Design.ofFirstFormat(design.frame(), design.levels()).names().equals(design.names());
    } catch (InputException tooManyColumns) {
      return false;
    }
  }

  private boolean holdsVariable(Syntax variable) {
    return holds(isPlainCall(variable, OUTERMOST_FUNCTIONS) ? variable.first() : variable);
  }

  private boolean holds(Syntax node) {
    switch (node.kind) {
      case CONSTANT:
        return false;
      case NUMBER:
        return !node.text.endsWith("L");
      case CALL:
        return isPlainCall(node, FUNCTIONS) && holds(node.first());
      case OPERATOR:
        // Text could be compared, and nothing more; now dates can also be subtracted.
        return node.arguments.stream().allMatch(this::holds)
            && (COMPARISONS.contains(node.text)
                || (OPERATORS.contains(node.text)
                    && node.arguments.stream().noneMatch(this::isText)));
      default:
        return node.arguments.stream().allMatch(this::holds);
    }
  }

  private static boolean isPlainCall(Syntax node, Set<String> functions) {
    return node.kind == Kind.CALL
        && functions.contains(node.text)
        && node.namespace.isEmpty()
        && node.tags.equals(List.of(""));
  }

  private boolean isText(Syntax node) {
    if (node.kind == Kind.PARENTHESES || node.isCall("I")) {
      return isText(node.first());
    }
    return node.kind == Kind.STRING
        || (node.kind == Kind.NAME && !ColumnNames.fits(textColumns, node.text).isEmpty());
  }
}
