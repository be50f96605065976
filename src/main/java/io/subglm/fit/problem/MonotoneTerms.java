package io.subglm.fit.problem;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.PenalisedTerm;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Smooth;
import io.subglm.design.frame.Variable;
import io.subglm.error.InputException;
import io.subglm.formula.basis.Slopes;
import io.subglm.formula.smooth.SmoothTerm;
import io.subglm.formula.syntax.Syntax;
import io.subglm.formula.syntax.Syntax.Kind;
import io.subglm.linalg.Embedding;
import io.subglm.linalg.Vectors;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.ColumnNames;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The terms that --increasing and --decreasing constrain, and their inequalities. Immutable. */
public final class MonotoneTerms implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The functions that never fall as any of their arguments rises. */
  private static final Set<String> RISING =
      Set.of(
          "I", "log", "log1p", "log2", "log10", "sqrt", "exp", "pmin", "pmax", "floor", "ceiling",
          "round", "as.Date", "scale", "ns");

  /** The columns that are named, with 1 for a rise and −1 for a fall. */
  private final Map<String, Integer> named = new LinkedHashMap<>();

  MonotoneTerms(Settings settings) {
    settings.list(Option.INCREASING).forEach(column -> named.put(column, 1));
    for (String column : settings.list(Option.DECREASING)) {
      if (named.getOrDefault(column, -1) > 0) {
        throw new InputException(column + " is in both --increasing and --decreasing");
      }
      named.put(column, -1);
    }
  }

  public boolean isEmpty() {
    return named.isEmpty();
  }

  /**
   * The sign of each constrained variable. Refuses a column whose terms cannot be kept in order.
   */
  public Map<Integer, Integer> signsIn(ModelFrame frame) {
    List<String> columns = frame.columns().stream().map(Column::name).collect(Collectors.toList());
    Map<Integer, Integer> signs = new TreeMap<>();
    named.forEach(
        (name, sign) -> {
          String option = (sign > 0 ? Option.INCREASING : Option.DECREASING).flag() + " " + name;
          int column = ColumnNames.indexOf(columns, name, "the formula, for " + option);
          List<int[]> terms =
              frame.terms().stream()
                  .filter(term -> frame.variables().get(term[0]).random().isEmpty())
                  .filter(term -> frame.columnsOfTerm(term).get(column))
                  .collect(Collectors.toList());
          if (terms.isEmpty()) {
            throw new InputException(option + ": no term with coefficients uses that column");
          }
          for (int[] term : terms) {
            objection(frame, term, column)
                .ifPresent(
                    reason -> {
                      throw new InputException(option + " does not go with " + reason);
                    });
            if (signs.getOrDefault(term[0], sign).intValue() != sign) {
              throw new InputException(name + " is in both --increasing and --decreasing");
            }
            signs.put(term[0], sign);
          }
        });
    return signs;
  }

  private static Optional<String> objection(ModelFrame frame, int[] term, int column) {
    Variable variable = frame.variables().get(term[0]);
    Smooth smooth = variable.smooth().orElse(null);
    boolean byLevel =
        smooth != null && term.length == 2 && frame.variables().get(term[1]).isFactor();
    if ((term.length > 1 && !byLevel)
        || (smooth != null && smooth.isSurface())
        || !Arrays.equals(frame.columnsOf(variable), new int[] {column})) {
      return Optional.of(
          "a term that joins the column with another, as that of " + variable.name() + " does");
    } else if (smooth != null && smooth.term.kind == SmoothTerm.Kind.CC) {
      return Optional.of("the cycle " + variable.name() + ", which ends where it began");
    } else if (!variable.isFactor() && !rises(variable.expression())) {
      return Optional.of(
          variable.name()
              + ", which is not known to rise with the column; use the column, its logarithm, ns(), s(), cut() or factor()");
    }
    return Optional.empty();
  }

  /** Whether an expression never falls as its column rises. */
  private static boolean rises(Syntax node) {
    if (node.kind == Kind.NAME || node.names().isEmpty()) {
      return true;
    } else if (node.kind == Kind.PARENTHESES
        || node.isBinary("+")
        || node.isCall("pmin")
        || node.isCall("pmax")) {
      return node.arguments.stream().allMatch(MonotoneTerms::rises);
    } else if (node.kind == Kind.CALL) {
      // A further argument, as the base of a logarithm, could turn the function round.
      return RISING.contains(node.text)
          && rises(node.first())
          && (node.arguments.size() == 1 || node.isCall("ns"));
    }
    boolean byNumber =
        node.arguments.size() == 2 && node.last().kind == Kind.NUMBER && rises(node.first());
    return (byNumber && Set.of("-", "*", "/").contains(node.text))
        || (node.isBinary("*") && node.first().kind == Kind.NUMBER && rises(node.last()));
  }

  /** The a of the constraints a'β ≥ 0, in the design's columns and for a β of this length. */
  public List<double[]> rowsOf(Design design, int order) {
    List<double[]> rows = new ArrayList<>();
    signsIn(design.frame())
        .forEach(
            (v, sign) -> {
              Variable variable = design.frame().variables().get(v);
              for (int[] columns : columnsOf(design, v)) {
                for (double[] part :
                    variable.isFactor()
                        ? steps(columns.length, design.levelsOf(v).size())
                        : slopes(variable)) {
                  rows.add(new Embedding(columns, order).of(Vectors.scaled(sign, part)));
                }
              }
            });
    return rows;
  }

  /** A variable's columns: those of its main effect, or of its smooth in each level. */
  private static List<int[]> columnsOf(Design design, int v) {
    return design.frame().variables().get(v).smooth().isPresent()
        ? design.penalised().stream()
            .filter(term -> term.variable == v)
            .map(PenalisedTerm::columns)
            .collect(Collectors.toList())
        : List.of(
            IntStream.range(0, design.size())
                .filter(j -> design.partsOf(j).containsKey(v))
                .toArray());
  }

  /** Each level less the one before. The reference has no column, unless all levels have. */
  private static List<double[]> steps(int columns, int levels) {
    List<double[]> steps = new ArrayList<>();
    for (int j = columns < levels ? 0 : 1; j < columns; j++) {
      double[] step = new double[columns];
      step[Math.max(0, j - 1)] = -1;
      step[j] = 1;
      steps.add(step);
    }
    return steps;
  }

  private static List<double[]> slopes(Variable variable) {
    return variable.basis().map(Slopes::bounding).orElse(List.of(new double[] {1}));
  }

  /** Whether any constrained term has one of these columns. */
  public boolean touches(Design design, IntPredicate columns) {
    return signsIn(design.frame()).keySet().stream()
        .flatMap(v -> columnsOf(design, v).stream())
        .flatMapToInt(Arrays::stream)
        .anyMatch(columns);
  }

  /** The coefficients of a solution, in which rounding no longer parts the levels that are tied. */
  public double[] tidied(Design design, double[] coefficients, IntToDoubleFunction rounding) {
    double[] tidy = coefficients.clone();
    signsIn(design.frame())
        .forEach(
            (v, sign) -> {
              Variable variable = design.frame().variables().get(v);
              int[] columns = columnsOf(design, v).get(0);
              boolean fromZero = !variable.isFactor() || columns.length < design.levelsOf(v).size();
              for (int k = fromZero ? 0 : 1;
                  k < columns.length && variable.columnCount() == 1;
                  k++) {
                double before = k == 0 ? 0 : tidy[columns[k - 1]];
                tidy[columns[k]] =
                    Math.abs(tidy[columns[k]] - before) <= rounding.applyAsDouble(columns[k])
                        ? before
                        : tidy[columns[k]];
              }
            });
    return tidy;
  }
}
