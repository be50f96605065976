package io.subglm.design.frame;

import io.subglm.error.InputException;
import io.subglm.family.Glm;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Completion;
import io.subglm.formula.function.Question;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Findings;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.library.Library;
import io.subglm.formula.smooth.RandomFactor;
import io.subglm.formula.smooth.SmoothBasis;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.KeyedFactor;
import io.subglm.formula.syntax.Schema;
import io.subglm.formula.syntax.Syntax;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A formula matched with a table: the columns to read, the variables to compute from them, and the
 * terms. Variables are numbered: the predictors, then the offsets, the response, the weight, the
 * trials, and the random factors that a fit holds as columns. Immutable.
 *
 * <p>A frame can read rows only when it has no {@link #survey} left. Until then its variables have
 * their names, but may not know whether they are factors or how many columns they give. Smooths get
 * their bases later, from the rows that a {@link FrameReader} finds usable.
 */
public final class ModelFrame implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The number of a variable that the frame lacks. */
  public static final int ABSENT = -1;

  private final Outline outline;
  private final Learnt learnt;
  private final List<Variable> variables;

  /** The columns that the next survey reads; none where there is nothing left to learn. */
  private final List<Column> surveyColumns;

  /** The statistics that the last scan began and the next must go on with, without values. */
  private final Findings unfinished;

  private final List<Exclusion> exclusions = new ArrayList<>();

  /** {@code compiler} has compiled the variables, so it holds their questions. */
  private ModelFrame(
      Outline outline,
      Learnt learnt,
      Findings unfinished,
      List<Variable> variables,
      Compiler compiler) {
    this.outline = outline;
    this.learnt = learnt;
    this.unfinished = unfinished;
    this.variables = variables;
    compileRest(compiler);
    surveyColumns =
        compiler.questions().stream()
            .flatMapToInt(question -> Arrays.stream(outline.columns.in(question.subject())))
            .distinct()
            .sorted()
            .mapToObj(columns()::get)
            .collect(Collectors.toList());
  }

  private static ModelFrame of(
      Formula formula,
      Schema schema,
      @Nullable Glm glm,
      String weights,
      String subset,
      List<KeyedFactor> clusters,
      Learnt learnt) {
    VariablePlan plan = new VariablePlan();
    Outline outline =
        new Outline(formula.boundTo(schema), schema, glm, weights, subset, clusters, plan);
    Compiler compiler = outline.columns.compiler(learnt);
    return new ModelFrame(outline, learnt, new Findings(), plan.compile(compiler), compiler);
  }

  /** The frame of a fit to all rows; {@code weights} is empty where there are no weights. */
  public static ModelFrame forFit(Formula formula, Schema schema, Glm glm, String weights) {
    return forFit(formula, schema, glm, weights, "");
  }

  /** The same for the rows where the R expression {@code subset} is true; "" takes all rows. */
  public static ModelFrame forFit(
      Formula formula, Schema schema, Glm glm, String weights, String subset) {
    return forFit(formula, schema, glm, weights, subset, List.of());
  }

  /** The same for those of the rows that have a cluster in each of these ways. */
  public static ModelFrame forFit(
      Formula formula,
      Schema schema,
      Glm glm,
      String weights,
      String subset,
      List<KeyedFactor> clusters) {
    ModelFrame frame = of(formula, schema, glm, weights, subset, clusters, Learnt.NOTHING);
    frame.random().forEach(factor -> frame.variables.add(new Variable(factor)));
    return frame;
  }

  /**
   * The frame of a saved model, for all rows of a new table. Without {@code glm} it has no
   * response. The predictors have the numbers that the fit gave them.
   */
  public static ModelFrame saved(
      Formula formula, Schema schema, @Nullable Glm glm, String weights, Learnt learnt) {
    ModelFrame frame = of(formula, schema, glm, weights, "", List.of(), learnt);
    if (frame.hasSurvey()) {
      throw new InputException(
          "what was learnt for "
              + frame.questions(frame.compiler()).iterator().next().key()
              + " is missing");
    }
    Map<Integer, SmoothBasis> bases = new TreeMap<>();
    frame
        .smooths()
        .forEach(
            (v, smooth) ->
                bases.put(
                    v,
                    SmoothBasis.of(
                        smooth.term, learnt.smooths().getOrDefault(smooth.term.key(), Map.of()))));
    return frame.withBases(bases, true);
  }

  /** An empty survey for the next scan, or nothing where the frame has nothing left to learn. */
  public Optional<ColumnSurvey> survey() {
    return hasSurvey()
        ? Optional.of(new ColumnSurvey(this, surveyColumns, unfinished.emptyCopy()))
        : Optional.empty();
  }

  boolean hasSurvey() {
    return !surveyColumns.isEmpty();
  }

  /** The frame that knows what a survey has gathered from all rows. */
  public ModelFrame after(ColumnSurvey survey) {
    Learnt more = learnt;
    for (Question question : questions(compiler())) {
      more = question.conclude(survey.findings(), more);
    }
    return knowing(more, survey.findings().next());
  }

  /** The frame that knows what an earlier fit of the same formula has learnt. */
  public ModelFrame knowing(Learnt earlier) {
    return knowing(earlier, new Findings());
  }

  private ModelFrame knowing(Learnt more, Findings begun) {
    Compiler compiler = outline.columns.compiler(more);
    List<Variable> recompiled =
        variables.stream()
            .map(variable -> variable.recompiled(compiler))
            .collect(Collectors.toList());
    return new ModelFrame(outline, more, begun, recompiled, compiler);
  }

  /** A compiler for batches that have these columns in any order. */
  Compiler compilerFor(List<Column> delivered) {
    List<String> names =
        delivered.stream()
            .map(column -> column.type() == ColumnType.RAW ? "" : column.name() + column.type())
            .collect(Collectors.toList());
    return outline.columns.compiler(
        learnt, j -> names.indexOf(columns().get(j).name() + columns().get(j).type()));
  }

  /** What the next survey is to answer. */
  Collection<Question> questions(Compiler compiler) {
    variables.forEach(variable -> variable.compile(compiler));
    compileRest(compiler);
    return compiler.questions();
  }

  /** Lets the compiler meet the questions of all that is not a variable. */
  private void compileRest(Compiler compiler) {
    subset(compiler);
    outline.groupings.forEach(grouping -> grouping.parts().forEach(compiler::compile));
  }

  /** This frame, which has no survey left, without some more of its rows. */
  public ModelFrame without(Exclusion rows) {
    ModelFrame frame = with(learnt, variables);
    frame.exclusions.add(rows);
    return frame;
  }

  private ModelFrame with(Learnt known, List<Variable> changed) {
    ModelFrame frame = new ModelFrame(outline, known, unfinished, changed, compiler());
    frame.exclusions.addAll(exclusions);
    return frame;
  }

  /**
   * This frame with bases for some smooths, by variable, which are those of all rows or a guess.
   */
  ModelFrame withBases(Map<Integer, SmoothBasis> bases, boolean settled) {
    List<Variable> changed = new ArrayList<>(variables);
    Map<String, Map<String, double[]>> saved = new TreeMap<>();
    bases.forEach(
        (v, basis) -> {
          changed.set(v, variables.get(v).with(basis, settled, compiler()));
          saved.put(changed.get(v).smooth().orElseThrow().term.key(), basis.saved());
        });
    return bases.isEmpty() ? this : with(learnt.withSmooths(saved), changed);
  }

  /**
   * This frame without the columns of a random factor, whose effects are then eliminated level by
   * level.
   */
  public ModelFrame eliminating(int variable) {
    List<Variable> fewer = new ArrayList<>(variables);
    fewer.remove(variable);
    return with(learnt, fewer);
  }

  /** This frame of a saved model, with the derivative of a predictor's basis in its place. */
  public ModelFrame differentiated(int predictor) {
    List<Variable> changed = new ArrayList<>(variables);
    int owner = ownerOf(predictor);
    changed.set(owner, variables.get(owner).differentiated(owner == predictor ? 0 : 1));
    return with(learnt, changed);
  }

  /**
   * The variable that stands for a predictor in the terms: itself, or the smooth whose second
   * number it is.
   */
  public int ownerOf(int predictor) {
    return smooths().entrySet().stream()
        .filter(smooth -> smooth.getValue().second == predictor)
        .mapToInt(Map.Entry::getKey)
        .findFirst()
        .orElse(predictor);
  }

  public List<Exclusion> exclusions() {
    return Collections.unmodifiableList(exclusions);
  }

  /**
   * The absorbed factors, the random ones and the ways of clustering, as {@link LevelKeys} numbers
   * them.
   */
  public List<KeyedFactor> groupings() {
    return Collections.unmodifiableList(outline.groupings);
  }

  /** The factors after the formula's bar. They hold the constant, so there is no intercept. */
  public List<KeyedFactor> absorbed() {
    return outline.formula.absorbed();
  }

  /** The ways in which errors are clustered. */
  public List<KeyedFactor> clusters() {
    return groupings().subList(absorbed().size() + random().size(), outline.groupings.size());
  }

  public List<RandomFactor> random() {
    return Collections.unmodifiableList(outline.random);
  }

  /** Its number among the {@link #groupings}. */
  public int groupingOf(RandomFactor factor) {
    return absorbed().size()
        + random().stream()
            .map(RandomFactor::name)
            .collect(Collectors.toList())
            .indexOf(factor.name());
  }

  /** The groupings whose effects are not columns. In the frame of a saved model, no effects are. */
  public int[] keyedGroupings() {
    BitSet keyed = new BitSet();
    keyed.set(0, absorbed().size() + random().size());
    variables.forEach(
        variable -> variable.random().ifPresent(factor -> keyed.clear(groupingOf(factor))));
    return keyed.stream().toArray();
  }

  /** By variable. */
  public Map<Integer, Smooth> smooths() {
    Map<Integer, Smooth> smooths = new TreeMap<>();
    IntStream.range(0, predictorCount())
        .forEach(v -> variables.get(v).smooth().ifPresent(smooth -> smooths.put(v, smooth)));
    return smooths;
  }

  /** Whether it has smooths or random effects. */
  public boolean isSmoothed() {
    return !random().isEmpty() || !smooths().isEmpty();
  }

  /** A new compiler for batches that begin with the {@link #columns}. */
  public Compiler compiler() {
    return outline.columns.compiler(learnt);
  }

  /** The condition of --subset, if there is one. */
  Optional<Value> subset(Compiler compiler) {
    return Optional.ofNullable(outline.subset)
        .map(condition -> Subset.compile(condition, compiler));
  }

  public boolean hasSubset() {
    return outline.subset != null;
  }

  public Learnt learnt() {
    return learnt;
  }

  /** The formula, with its constants told from the columns. */
  public Formula formula() {
    return outline.formula;
  }

  /** The formula with what was learnt written into it, which gives R the same columns. */
  public String completedFormula() {
    return outline.formula.map(new Completion(Library.ALL, learnt)::ofTree).exactly();
  }

  /** The columns that a variable is computed from. */
  public int[] columnsOf(Variable variable) {
    return columnsOf(variable.expression());
  }

  public int[] columnsOf(Syntax expression) {
    return outline.columns.in(expression);
  }

  /** What to ask a reader for. A batch may have more columns after these. */
  public List<Column> columns() {
    return outline.columns.all();
  }

  /** All the table's columns, in the order that a dot in the formula has them. */
  public List<String> tableColumns() {
    return Collections.unmodifiableList(outline.tableColumns);
  }

  public List<Variable> variables() {
    return Collections.unmodifiableList(variables);
  }

  /** Each term's variables. The intercept is not among the terms. */
  public List<int[]> terms() {
    List<int[]> terms = new ArrayList<>(outline.terms);
    IntStream.range(0, variables.size())
        .filter(v -> variables.get(v).random().isPresent())
        .forEach(v -> terms.add(terms.size() - zeroTerms().size(), new int[] {v}));
    return Collections.unmodifiableList(terms);
  }

  /** The first of those, which are neither smooths nor random effects. */
  public List<int[]> plainTerms() {
    return Collections.unmodifiableList(
        outline.terms.subList(0, outline.firstZeroTerm - smooths().size()));
  }

  /** The columns that a term is computed from. */
  public BitSet columnsOfTerm(int[] term) {
    BitSet used = new BitSet();
    for (int v : term) {
      Variable variable = variables.get(v);
      for (Syntax part :
          variable
              .smooth()
              .map(smooth -> smooth.term.arguments)
              .orElse(List.of(variable.expression()))) {
        Arrays.stream(columnsOf(part)).forEach(used::set);
      }
    }
    return used;
  }

  /** The last of the {@link #terms}: those of a zero part, which also has an intercept. */
  public List<int[]> zeroTerms() {
    return Collections.unmodifiableList(
        outline.terms.subList(outline.firstZeroTerm, outline.terms.size()));
  }

  /** The variables that are factors, the response among them. */
  public int[] factors() {
    return IntStream.range(0, variables().size())
        .filter(v -> variables().get(v).isFactor())
        .toArray();
  }

  public boolean hasIntercept() {
    return outline.intercept;
  }

  public int predictorCount() {
    return outline.predictors;
  }

  public int offsetCount() {
    return outline.offsets;
  }

  /** For cbind(), the share of successes. */
  public int response() {
    return outline.response;
  }

  /** For cbind(), the trials times any prior weight. */
  public int weight() {
    return outline.weight;
  }

  /** The variable that holds the trials of a cbind() response, or {@link #ABSENT}. */
  public int trials() {
    return outline.trials;
  }
}
