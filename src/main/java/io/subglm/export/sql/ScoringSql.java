package io.subglm.export.sql;

import static java.util.Objects.requireNonNull;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Smooth;
import io.subglm.design.frame.Variable;
import io.subglm.error.InputException;
import io.subglm.export.AbsorbedFactor;
import io.subglm.family.Link;
import io.subglm.family.Outcomes;
import io.subglm.formula.basis.Basis;
import io.subglm.formula.function.Type;
import io.subglm.formula.syntax.Syntax;
import io.subglm.model.Equation;
import io.subglm.model.Model;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** One SQL expression for a model's predicted mean. It is NULL where predict has no value. */
public final class ScoringSql {
  /** Parsers nest a sum as deep as it is long, so a longer one is written in groups. */
  private static final int LONGEST_SUM = 50;

  private final Design design;
  private final ModelFrame frame;
  private final Translator sql;
  private final CurveSql curves;

  /** Those of one equation, by the parts of a column as {@link Design#partsOf} has them. */
  private final Map<Map<Integer, Integer>, Double> beta = new HashMap<>();

  /** By predictor that is a number: itself, or the argument of its basis. */
  private final Map<Integer, String> numbers = new HashMap<>();

  private final Map<Integer, Basis> bases = new HashMap<>();
  private final String expression;

  public ScoringSql(Model model, List<AbsorbedFactor> absorbed, SqlDialect dialect) {
    this(model, absorbed, dialect, Outcomes.Type.RESPONSE);
  }

  /** The same for any of what predict gives. For classes it is a list of named expressions. */
  public ScoringSql(
      Model model, List<AbsorbedFactor> absorbed, SqlDialect dialect, Outcomes.Type type) {
    design = model.design(false, false);
    frame = design.frame();
    sql = new Translator(frame, model.readingDefaults(), dialect);
    curves = new CurveSql(dialect);
    double[] values = model.beta();
    for (int j = 0; j < values.length; j++) {
      if (!Double.isFinite(values[j])) {
        throw new InputException(
            "the model has no value for "
                + model.coefficients().get(j).name()
                + ", since its fit failed");
      }
    }
    for (int v = 0; v < frame.predictorCount(); v++) {
      translate(v);
    }
    List<Equation> equations = Equation.of(model, design);
    List<String> etas = new ArrayList<>();
    for (Equation equation : equations) {
      beta.clear();
      equation.columns().forEach(j -> beta.put(design.partsOf(j), values[equation.placeOf(j)]));
      List<AbsorbedFactor> own =
          absorbed.stream()
              .filter(factor -> factor.predictor == etas.size())
              .collect(Collectors.toList());
      etas.add(linearPredictor(!etas.isEmpty() && design.zeroColumns() > 0, own));
    }
    expression =
        model.glm().isJoint()
            ? Translator.bounded("the model", new OutcomeSql(model, design, etas, dialect).of(type))
            : LinkSql.mean(
                type == Outcomes.Type.LINK ? Link.IDENTITY : model.glm().link(),
                etas.get(0),
                dialect);
  }

  /** That of the current coefficients, in parentheses. */
  private String linearPredictor(boolean zeroPart, List<AbsorbedFactor> absorbed) {
    List<String> addends = new ArrayList<>();
    if (zeroPart || frame.hasIntercept()) {
      addends.add(sql.dialect.literal(beta.getOrDefault(Map.of(), 0.0)));
    }
    List<int[]> terms = frame.terms();
    (zeroPart ? frame.zeroTerms() : terms.subList(0, terms.size() - frame.zeroTerms().size()))
        .forEach(term -> addends.add(product(inOrder(term), new HashMap<>())));
    addends.addAll(new AbsorbedSql(sql).addends(absorbed));
    for (int o = 0; !zeroPart && o < frame.offsetCount(); o++) {
      addends.add(
          sql.number(frame.variables().get(frame.predictorCount() + o).expression()).finite);
    }
    return sum(addends, "\n  ");
  }

  private void translate(int v) {
    Variable variable = frame.variables().get(v);
    Syntax node = Translator.bare(variable.expression());
    Smooth smooth = variable.smooth().orElse(null);
    if (smooth != null) {
      variable.basis().ifPresent(basis -> bases.put(v, basis));
      numbers.put(v, sql.number(smooth.argument()).finite);
    } else if (sql.valueOf(node).type == Type.BASIS) {
      bases.put(v, variable.basis().orElseThrow());
      numbers.put(v, sql.number(sql.argumentsOf(node).syntax("x")).finite);
    } else if (!variable.isFactor()) {
      numbers.put(v, sql.number(node).finite);
    }
  }

  /** Plain numbers multiply a choice of levels, and the last basis takes in the coefficients. */
  private List<Integer> inOrder(int[] term) {
    return Arrays.stream(term)
        .boxed()
        .sorted(
            Comparator.comparing(
                v ->
                    bases.containsKey(v) || frame.smooths().containsKey(v)
                        ? 2
                        : numbers.containsKey(v) ? 0 : 1))
        .collect(Collectors.toList());
  }

  /** The part of a term in which the earlier variables have the chosen level or function. */
  private String product(List<Integer> variables, Map<Integer, Integer> chosen) {
    if (variables.isEmpty()) {
      return sql.dialect.literal(beta.getOrDefault(chosen, 0.0));
    }
    int v = variables.get(0);
    List<Integer> rest = variables.subList(1, variables.size());
    IntFunction<Map<Integer, Integer>> with =
        index -> {
          Map<Integer, Integer> more = new HashMap<>(chosen);
          more.put(v, index);
          return more;
        };
    String x = numbers.get(v);
    Basis basis = bases.get(v);
    if (x == null) {
      return byLevel(v, level -> product(rest, with.apply(level)));
    } else if (basis == null && frame.smooths().containsKey(v)) {
      Smooth smooth = frame.variables().get(v).smooth().orElseThrow();
      double[] weights = new double[smooth.surface().columns()];
      Arrays.setAll(weights, k -> beta.getOrDefault(with.apply(k), 0.0));
      return curves.surface(
          smooth.surface(), weights, x, requireNonNull(numbers.get(smooth.second)));
    } else if (basis == null) {
      return x + " * " + product(rest, with.apply(0));
    }
    double[] weights = new double[basis.columns()];
    if (rest.isEmpty()) {
      Arrays.setAll(weights, k -> beta.getOrDefault(with.apply(k), 0.0));
      return curves.curve(basis.combination(weights), x);
    }
    List<String> addends = new ArrayList<>();
    for (int k = 0; k < weights.length; k++) {
      Arrays.fill(weights, 0);
      weights[k] = 1;
      addends.add(
          curves.curve(basis.combination(weights), x) + " * " + product(rest, with.apply(k)));
    }
    return sum(addends, " ");
  }

  /** As in predict, an accent matches whether it is one character or two. */
  private String byLevel(int v, IntFunction<String> resultOf) {
    List<String> levels = design.levelsOf(v);
    Map<String, String> results = new LinkedHashMap<>();
    long length = 0;
    for (int level = 0; level < levels.size(); level++) {
      String result = resultOf.apply(level);
      results.put(levels.get(level), result);
      length += result.length();
      Translator.checkLength(frame.variables().get(v).name(), length);
    }
    for (String level : levels) {
      for (Normalizer.Form form : List.of(Normalizer.Form.NFC, Normalizer.Form.NFD)) {
        results.putIfAbsent(Normalizer.normalize(level, form), requireNonNull(results.get(level)));
      }
    }
    return sql.texts.select(frame.variables().get(v).expression(), results, Translator.NULL);
  }

  private static String sum(List<String> addends, String gap) {
    if (addends.size() > LONGEST_SUM) {
      int half = addends.size() / 2;
      return sum(
          List.of(
              sum(addends.subList(0, half), gap), sum(addends.subList(half, addends.size()), gap)),
          gap);
    }
    return Translator.bounded("the model", "(" + String.join(gap + "+ ", addends) + ")");
  }

  public String expression() {
    return expression;
  }

  /** The expression for a product of this mean, another and a constant. */
  public String times(ScoringSql other, double scale) {
    return "("
        + (scale == 1 ? "" : sql.dialect.literal(scale) + " * ")
        + "("
        + expression
        + ")\n* ("
        + other.expression
        + "))";
  }

  /** Where the expression is NULL although predict has a value. */
  public List<String> warnings() {
    return List.copyOf(sql.warnings);
  }
}
