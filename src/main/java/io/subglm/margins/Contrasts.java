package io.subglm.margins;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.Levels;
import io.subglm.formula.column.LevelOrder;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.table.ColumnType;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A factor's effects: μ with every row at a level, less μ with every row at the reference. */
abstract class Contrasts implements Term {
  private static final long serialVersionUID = 1L;

  private final String name;
  private final List<String> levels;

  private Contrasts(String name, List<String> levels) {
    this.name = name;
    this.levels = new ArrayList<>(levels);
  }

  /** For one task: the variables with every row at a level, unless some row then lacks one. */
  abstract IntFunction<Optional<FrameBatch>> setter(Rows rows);

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<String> levels() {
    return levels;
  }

  @Override
  public String whyUndefined() {
    return "at one of its levels some row has no finite mean, or a combination of levels that the fit did not see";
  }

  @Override
  public Consumer<Sum[]> adder(Rows rows) {
    IntFunction<Optional<FrameBatch>> setter = setter(rows);
    return sums -> {
      for (int level = 0; level < levels.size(); level++) {
        Optional<FrameBatch> variables = setter.apply(level);
        if (variables.isEmpty()) {
          sums[0].value = Double.NaN;
          return;
        }
        (level == 0 ? rows.reference : rows.varied).fill(variables.get(), rows.weights);
        if (level > 0) {
          addDifference(rows, sums[level - 1]);
        }
      }
    };
  }

  /** Subtracting before the totals grow keeps the digits of a small effect on a large mean. */
  private static void addDifference(Rows rows, Sum sum) {
    double total = 0;
    for (int i = 0; i < rows.size(); i++) {
      total += rows.weights[i] * (rows.varied.values[i] - rows.reference.values[i]);
    }
    sum.value += total;
    for (int j = 0; j < sum.gradient.length; j++) {
      sum.gradient[j] += rows.varied.gradient[j] - rows.reference.gradient[j];
    }
    sum.outOfRange += rows.varied.outOfRange + rows.reference.outOfRange;
  }

  /** Of a factor whose columns feed no other variable, so that it can move alone. */
  static final class OfVariable extends Contrasts {
    private static final long serialVersionUID = 1L;

    private final int variable;

    OfVariable(String name, List<String> levels, int variable) {
      super(name, levels);
      this.variable = variable;
    }

    @Override
    IntFunction<Optional<FrameBatch>> setter(Rows rows) {
      int[] codes = new int[RowBatch.CAPACITY];
      return level -> {
        Arrays.fill(codes, 0, rows.size(), level);
        FrameBatch variables = rows.variables();
        variables.codes[variable] = codes;
        return Optional.of(variables);
      };
    }
  }

  /** Of a column whose values are the levels. Every variable that uses it is computed anew. */
  static final class OfColumn extends Contrasts {
    private static final long serialVersionUID = 1L;

    private final int column;
    private final int[] users;

    OfColumn(String name, List<String> levels, int column, int[] users) {
      super(name, levels);
      this.column = column;
      this.users = users;
    }

    @Override
    IntFunction<Optional<FrameBatch>> setter(Rows rows) {
      RowBatch view = rows.variedColumns;
      int[] places = IntStream.range(0, view.columns().size()).toArray();
      ColumnType type = view.columns().get(column).type();
      Labels labels = new Labels();
      levels().forEach(labels::add);
      int[] codes = new int[RowBatch.CAPACITY];
      double[] numbers = new double[RowBatch.CAPACITY];
      return level -> {
        view.show(rows.columns, places);
        if (type == ColumnType.TEXT) {
          Arrays.fill(codes, level);
          view.codes[column] = codes;
          view.labels[column] = labels;
        } else {
          String label = labels.get(level);
          Arrays.fill(
              numbers,
              type == ColumnType.LOGICAL
                  ? LevelOrder.FALSE_AND_TRUE.indexOf(label)
                  : RNumbers.parse(label));
          view.numbers[column] = numbers;
        }
        return recomputed(rows);
      };
    }

    private Optional<FrameBatch> recomputed(Rows rows) {
      FrameBatch computed = rows.variedReader.read(rows.variedColumns);
      FrameBatch variables = rows.variables();
      boolean defined = computed.size == rows.size();
      for (int v : users) {
        variables.numbers[v] = computed.numbers[v];
        variables.codes[v] = computed.codes[v];
        defined &=
            Arrays.stream(computed.codes[v])
                .limit(computed.size)
                .noneMatch(code -> code == Levels.UNSEEN);
      }
      return defined ? Optional.of(variables) : Optional.empty();
    }
  }
}
