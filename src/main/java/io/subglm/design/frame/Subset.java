package io.subglm.design.frame;

import io.subglm.error.InputException;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.library.Library;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Syntax;
import io.subglm.table.Column;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import io.subglm.table.PartitionFilter;
import io.subglm.table.RowBatch;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The condition of --subset, and what it tells about a table before that is opened. */
public final class Subset {
  private Subset() {}

  /** The names that can only be columns, in a set of the caller's own. No subset is "". */
  public static Set<String> columnNames(Formula formula, String subset) {
    Set<String> names = formula.names();
    if (!subset.isEmpty()) {
      names.addAll(Formula.parseSubset(subset).withConstants(name -> false).names());
    }
    return names;
  }

  /** The filter of the partitions that hold no row of the subset, where they can be skipped. */
  public static PartitionFilter partitionFilter(Formula formula, String subset) {
    return partitionFilter(formula, subset, "");
  }

  /** The same for a fit with the text of --weights. */
  public static PartitionFilter partitionFilter(Formula formula, String subset, String weights) {
    if (subset.isEmpty()
        || PriorWeights.asExpression(weights).filter(Subset::mayLearn).isPresent()) {
      return PartitionFilter.NONE;
    }
    Syntax condition = Formula.parseSubset(subset);
    if (mayLearn(condition) || formula.variables().stream().anyMatch(Subset::mayLearn)) {
      return PartitionFilter.NONE;
    }
    return partitions -> {
      BitSet wanted = mayBe(true, condition, partitions);
      boolean[] ruledOut = new boolean[partitions.size()];
      for (int p = 0; p < ruledOut.length; p++) {
        ruledOut[p] = !wanted.get(p) && partitions.fault(p) == null;
      }
      return ruledOut;
    };
  }

  /** The condition, which must be logical. */
  public static Value compile(Syntax condition, Compiler compiler) {
    Value value = compiler.compile(condition);
    if (value.type != Type.LOGICAL && value.type != Type.UNLEARNT) {
      throw condition.error(
          condition + " is " + value.type.words() + ", where a condition such as x > 0 is needed");
    }
    return value;
  }

  /**
   * Whether an expression needs all rows. The table's types are not known yet, so each name is
   * taken to have the type that its place wants. What a function learns does not depend on that.
   */
  private static boolean mayLearn(Syntax expression) {
    if (expression.isCall("offset") || expression.isCall("cbind")) {
      return expression.arguments.stream().anyMatch(Subset::mayLearn);
    } else if (expression.kind == Syntax.Kind.DOT) {
      return false;
    }
    Compiler compiler =
        new Compiler(
            Library.ALL,
            Learnt.NOTHING,
            (name, asText) -> Value.column(asText ? ColumnType.TEXT : ColumnType.NUMBER, 0));
    try {
      compiler.compile(expression.withConstants(name -> false));
      return !compiler.questions().isEmpty();
    } catch (InputException refused) {
      // The model frame will say what is wrong, if anything is with the true types.
      return true;
    }
  }

  /**
   * The partitions in which a condition may be true, or false; where it is missing it is neither.
   */
  private static BitSet mayBe(boolean truth, Syntax condition, RowBatch partitions) {
    if (condition.kind == Syntax.Kind.PARENTHESES) {
      return mayBe(truth, condition.first(), partitions);
    } else if (condition.kind == Syntax.Kind.OPERATOR && condition.text.equals("!")) {
      return mayBe(!truth, condition.first(), partitions);
    } else if (condition.isBinary("&") || condition.isBinary("|")) {
      BitSet possible = mayBe(truth, condition.first(), partitions);
      BitSet other = mayBe(truth, condition.last(), partitions);
      if (condition.isBinary("&") == truth) {
        possible.and(other);
      } else {
        possible.or(other);
      }
      return possible;
    }
    BitSet possible = new BitSet();
    possible.set(0, partitions.size());
    valuesOf(condition, partitions)
        .ifPresent(
            values -> {
              for (int p = 0; p < partitions.size(); p++) {
                possible.set(p, !Double.isNaN(values[p]) && (values[p] != 0) == truth);
              }
            });
    return possible;
  }

  /**
   * Nothing where the partition columns alone cannot tell. Even pi may be a column of the files.
   */
  private static Optional<double[]> valuesOf(Syntax condition, RowBatch partitions) {
    List<String> names =
        partitions.columns().stream().map(Column::name).collect(Collectors.toList());
    Compiler.Columns columns =
        (name, asText) -> {
          int column = ColumnNames.indexOf(names, name.text, "a partition");
          return Value.column(partitions.columns().get(column).type(), column);
        };
    try {
      Value value = new Compiler(Library.ALL, Learnt.NOTHING, columns).compile(condition);
      return value.type.isNumeric()
          ? Optional.of(value.numbers().evaluate(partitions))
          : Optional.empty();
    } catch (InputException beyondPartitions) {
      return Optional.empty();
    }
  }
}
