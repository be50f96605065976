package io.subglm.design.frame;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.family.Glm;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Schema;
import io.subglm.formula.syntax.Syntax;
import io.subglm.formula.syntax.Syntax.Kind;
import io.subglm.formula.syntax.TermAlgebra;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A formula matched with a table: the columns to read, the variables to compute from them, and the
 * terms. Variables are numbered: the predictors, then the offsets, the response and the weight.
 */
public final class ModelFrame implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The number of a variable that the frame lacks. */
  public static final int ABSENT = -1;

  private final String formula;
  private final List<String> tableColumns;
  private final List<Column> columns = new ArrayList<>();
  private final Map<String, Integer> columnNumbers = new HashMap<>();
  private final List<Variable> variables = new ArrayList<>();
  private final List<int[]> terms = new ArrayList<>();
  private final boolean intercept;
  private final int predictors;
  private final int offsets;
  private final int response;
  private final int weight;

  private ModelFrame(
      Formula formula, Schema schema, @Nullable Glm responseModel, String weightColumn) {
    this.formula = formula.toString();
    tableColumns = new ArrayList<>(schema.columnNames());
    TermAlgebra algebra = new TermAlgebra(formula, schema);
    intercept = algebra.hasIntercept();
    if (!intercept && algebra.terms().isEmpty()) {
      throw formula.error(formula.summands().get(0), "the model has no term and no intercept");
    }
    BitSet used = new BitSet();
    algebra.terms().forEach(used::or);
    algebra
        .terms()
        .forEach(term -> terms.add(term.stream().map(v -> used.get(0, v).cardinality()).toArray()));
    List<Syntax> sources =
        used.stream()
            .mapToObj(algebra.variables()::get)
            .collect(Collectors.toCollection(ArrayList::new));
    predictors = sources.size();
    offsets = algebra.offsets().size();
    sources.addAll(algebra.offsets());
    response = responseModel == null ? ABSENT : sources.size();
    if (responseModel != null) {
      sources.add(formula.response());
    }
    weight = weightColumn.isEmpty() ? ABSENT : sources.size();
    if (weight != ABSENT) {
      sources.add(new Syntax(Kind.NAME, weightColumn, 0, List.of()));
    }
    findColumns(sources, schema);
    for (int v = 0; v < sources.size(); v++) {
      variables.add(
          variableOf(
              sources.get(v), v, responseModel != null && responseModel.family().isBinomial()));
    }
  }

  /** The frame of a fit; {@code weightColumn} is empty where there are no prior weights. */
  public static ModelFrame forFit(Formula formula, Schema schema, Glm glm, String weightColumn) {
    return new ModelFrame(formula, schema, glm, weightColumn);
  }

  /** The same for the rows where the R expression {@code subset} is true; "" takes all rows. */
  public static ModelFrame forFit(
      Formula formula, Schema schema, Glm glm, String weightColumn, String subset) {
    if (!subset.isEmpty()) {
      throw new InputException("--subset is not offered yet");
    }
    return new ModelFrame(formula, schema, glm, weightColumn);
  }

  /** An empty lesson for the next scan, or nothing where the frame has nothing left to learn. */
  public Optional<Lesson> lesson() {
    return Optional.empty();
  }

  /** The frame that knows what a lesson has gathered from all rows. */
  public ModelFrame after(Lesson lesson) {
    return this;
  }

  /** The variable that holds the trials of a cbind() response, or {@link #ABSENT}. */
  public int trials() {
    return ABSENT;
  }

  /**
   * The frame without response and weight. The predictors have the numbers that a fit gives them.
   */
  public static ModelFrame forPrediction(Formula formula, Schema schema) {
    return new ModelFrame(formula, schema, null, "");
  }

  private void findColumns(List<Syntax> sources, Schema schema) {
    Map<String, Boolean> acceptsText = new LinkedHashMap<>();
    sources.forEach(source -> noteUses(source, false, acceptsText));
    Map<String, Integer> byTableName = new HashMap<>();
    acceptsText.forEach(
        (name, text) -> {
          String resolved = schema.resolve(name);
          if (byTableName.putIfAbsent(resolved, columns.size()) == null) {
            columns.add(new Column(resolved, schema.typeOf(resolved, text)));
          }
          columnNumbers.put(name, requireNonNull(byTableName.get(resolved)));
        });
  }

  private static void noteUses(Syntax node, boolean asText, Map<String, Boolean> acceptsText) {
    if (node.kind == Kind.NAME) {
      acceptsText.merge(node.text, asText, Boolean::logicalAnd);
    }
    boolean textual =
        node.isCall("factor")
            || node.arguments.stream().anyMatch(argument -> argument.kind == Kind.STRING);
    node.arguments.forEach(argument -> noteUses(argument, textual, acceptsText));
  }

  private Variable variableOf(Syntax source, int number, boolean binomial) {
    boolean factor = source.isCall("factor");
    Syntax value =
        Compiler.unwrapped(
            factor || (source.isCall("offset") && number != response) ? source.first() : source);
    ColumnType type = compiler().typeOf(value);
    if (type != ColumnType.TEXT || value.kind != Kind.NAME) {
      compiler().compile(value);
    }
    Variable.Kind kind =
        type == ColumnType.TEXT
            ? Variable.Kind.TEXT_FACTOR
            : type == ColumnType.LOGICAL
                ? (number < predictors ? Variable.Kind.LOGICAL : Variable.Kind.NUMBER)
                : factor ? Variable.Kind.NUMBER_FACTOR : Variable.Kind.NUMBER;
    if (kind != Variable.Kind.NUMBER && number >= predictors && !(number == response && binomial)) {
      throw new InputException(
          number == response
              ? "the response "
                  + source
                  + " is not numeric, and only the binomial families take text"
              : (number == weight ? "the weight " : "") + source + " is not numeric");
    }
    return new Variable(source.toString(), kind, value);
  }

  public Compiler compiler() {
    return new Compiler(formula, columns, columnNumbers);
  }

  /** The columns that a variable is computed from. */
  public int[] columnsOf(Variable variable) {
    return variable.value().names().stream()
        .mapToInt(name -> requireNonNull(columnNumbers.get(name)))
        .toArray();
  }

  /** What to ask a reader for. A batch may have more columns after these. */
  public List<Column> columns() {
    return Collections.unmodifiableList(columns);
  }

  /** All the table's columns, in the order that a dot in the formula has them. */
  public List<String> tableColumns() {
    return Collections.unmodifiableList(tableColumns);
  }

  public List<Variable> variables() {
    return Collections.unmodifiableList(variables);
  }

  /** Each term's variables. The intercept is not among the terms. */
  public List<int[]> terms() {
    return Collections.unmodifiableList(terms);
  }

  public boolean hasIntercept() {
    return intercept;
  }

  public int predictorCount() {
    return predictors;
  }

  public int offsetCount() {
    return offsets;
  }

  public int response() {
    return response;
  }

  public int weight() {
    return weight;
  }
}
