package io.subglm.margins;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.Levels;
import io.subglm.formula.column.LevelOrder;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.linalg.Vectors;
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
abstract class Contrasts implements MarginTerm {
  private static final long serialVersionUID = 1L;

  private final String name;
  private final List<String> levels;

  private Contrasts(String name, List<String> levels) {
    this.name = name;
    this.levels = new ArrayList<>(levels);
  }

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

  /**
   * {@code setter} gives the variables with every row at a level, unless some row then lacks one.
   */
  final Consumer<Sum[]> levelByLevel(Rows rows, IntFunction<Optional<FrameBatch>> setter) {
    return sums -> {
      for (int level = 0; level < levels.size(); level++) {
        Optional<FrameBatch> variables = setter.apply(level);
        if (variables.isEmpty()) {
          sums[0].value = Double.NaN;
          return;
        }
        (level == 0 ? rows.reference : rows.varied).fill(variables.get(), rows.weights);
        if (level > 0) {
          for (int q = 0; q < rows.outcomes(); q++) {
            addDifference(rows, q, sums[(level - 1) * rows.outcomes() + q]);
          }
        }
      }
    };
  }

  /** Subtracting before the totals grow keeps the digits of a small effect on a large mean. */
  private static void addDifference(Rows rows, int q, Sum sum) {
    double total = 0;
    for (int i = 0; i < rows.size(); i++) {
      total += rows.weights[i] * (rows.varied.values[q][i] - rows.reference.values[q][i]);
    }
    sum.value += total;
    for (int j = 0; j < sum.gradient.length; j++) {
      sum.gradient[j] += rows.varied.gradients[q][j] - rows.reference.gradients[q][j];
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
    public Consumer<Sum[]> adder(Rows rows) {
      return levelByLevel(rows, level -> Optional.of(rows.variablesWith(variable, level)));
    }
  }

  /**
   * The same for a main effect under the log link. A level multiplies every mean by one ratio, so
   * the sums at the reference give all others, and a rating factor costs as one level would.
   */
  static final class Proportional extends Contrasts {
    private static final long serialVersionUID = 1L;

    private static final int NO_COLUMN = -1;

    private final int variable;

    /** By level, its column of the design. */
    private final int[] columns;

    Proportional(String name, Design design, int variable) {
      super(name, design.levelsOf(variable));
      this.variable = variable;
      columns = new int[levels().size()];
      Arrays.fill(columns, NO_COLUMN);
      for (int j = 0; j < design.size(); j++) {
        Integer level = design.partsOf(j).get(variable);
        if (level != null) {
          columns[level] = j;
        }
      }
    }

    @Override
    public Consumer<Sum[]> adder(Rows rows) {
      double base = columns[0] == NO_COLUMN ? 0 : rows.beta[columns[0]];
      double[] rises =
          Arrays.stream(columns)
              .skip(1)
              .mapToDouble(j -> Math.expm1(rows.beta[j] - base))
              .toArray();
      return sums -> {
        rows.reference.fill(rows.variablesWith(variable, 0), rows.weights);
        double total = Vectors.dot(rows.weights, rows.reference.values[0], rows.size());
        for (int k = 0; k < sums.length; k++) {
          // The gradient of (r − 1) Σ w μ, where log r is the level's coefficient less the base.
          sums[k].value += rises[k] * total;
          Vectors.addTo(sums[k].gradient, rises[k], rows.reference.gradients[0], rows.beta.length);
          sums[k].gradient[columns[k + 1]] += (1 + rises[k]) * total;
          if (columns[0] != NO_COLUMN) {
            sums[k].gradient[columns[0]] -= (1 + rises[k]) * total;
          }
        }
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
    public Consumer<Sum[]> adder(Rows rows) {
      return levelByLevel(rows, setter(rows));
    }

    private IntFunction<Optional<FrameBatch>> setter(Rows rows) {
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
