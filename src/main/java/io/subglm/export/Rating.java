package io.subglm.export;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.formula.syntax.Syntax;
import io.subglm.model.Model;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.report.effect.Dimension;
import io.subglm.report.effect.Effect;
import io.subglm.report.effect.TermEffects;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The models whose linear predictors a tariff adds up: one, or the two of a product. Their
 * coefficients are numbered through, and what they have in common is one rating factor.
 */
final class Rating {
  final List<Model> models;
  final List<RatingFactor> factors = new ArrayList<>();
  final List<RatingTerm> terms = new ArrayList<>();

  /** The row that has only the intercepts. */
  final Map<Integer, Double> intercepts = new TreeMap<>();

  /** The logarithm of a product's scale. */
  final double constant;

  private final List<TermEffects> effects = new ArrayList<>();

  /** By model, and then their total. */
  private final int[] firstColumns;

  /** By model: what turns the margin of its own interval into that of the whole. */
  private final double[] toCommon;

  Rating(Result saved) {
    models = Product.modelsOf(saved);
    constant = saved instanceof Product ? Math.log(((Product) saved).scale) : 0;
    firstColumns = new int[models.size() + 1];
    toCommon =
        models.stream()
            .mapToDouble(
                model ->
                    saved instanceof Product
                        ? ((Product) saved).criticalValue(0.95) / model.criticalValue(0.95)
                        : 1)
            .toArray();
    Map<Dimension, RatingFactor> factorOf = new HashMap<>();
    Map<String, RatingFactor> shared = new HashMap<>();
    Set<String> numbers = models.size() == 1 ? Set.of() : numbersOf(models);
    for (int m = 0; m < models.size(); m++) {
      Design design = models.get(m).design(false, false);
      effects.add(TermEffects.withSteps(models.get(m), design, numbers));
      firstColumns[m + 1] = firstColumns[m] + design.size();
      if (design.frame().hasIntercept()) {
        intercepts.put(firstColumns[m], 1.0);
      }
      for (Effect effect : effects.get(m).all) {
        for (Dimension one : effect.dimensions) {
          if (!factorOf.containsKey(one)) {
            factorOf.put(one, place(m, one, design.frame(), shared));
          }
        }
      }
    }
    for (int m = 0; m < models.size(); m++) {
      for (Effect effect : effects.get(m).all) {
        terms.add(
            new RatingTerm(
                effect,
                effect.dimensions.stream().map(factorOf::get).collect(Collectors.toList()),
                firstColumns[m]));
      }
    }
  }

  /**
   * The columns that some model has as a number. Another's steps in them go into the same table.
   */
  private static Set<String> numbersOf(List<Model> models) {
    return models.stream()
        .flatMap(
            model ->
                TermEffects.withSteps(model, model.design(false, false), Set.of()).all.stream())
        .flatMap(effect -> effect.dimensions.stream())
        .filter(one -> one.column != Dimension.NO_COLUMN)
        .map(one -> one.name)
        .collect(Collectors.toSet());
  }

  /** Without the calls that leave each row's level as it is. */
  private static Syntax bare(Syntax factor) {
    boolean plain =
        (factor.isCall("factor") || factor.isCall("as.factor")) && factor.arguments.size() == 1;
    return plain
            || (factor.isCall("relevel")
                && factor.first().kind != Syntax.Kind.STRING
                && factor.first().kind != Syntax.Kind.NUMBER)
        ? bare(factor.first())
        : factor;
  }

  /** A name such as x > median(x) means something else in each model, and so is not shared. */
  private RatingFactor place(
      int model, Dimension one, ModelFrame frame, Map<String, RatingFactor> shared) {
    String name =
        one.isFactor()
            ? bare(frame.variables().get(one.variable).expression()).toString()
            : one.name;
    boolean learnt =
        one.column == Dimension.NO_COLUMN
            && (frame.learnt().arguments().keySet().stream().anyMatch(name::contains)
                || frame.learnt().levels().keySet().stream()
                    .anyMatch(inner -> name.contains(inner) && !name.equals(inner)));
    // Read as text and as a number, one column has other levels.
    String key =
        one.isFactor()
            + " "
            + name
            + one.sources()
                .mapToObj(j -> frame.columns().get(j).type())
                .collect(Collectors.toList());
    RatingFactor earlier = learnt ? null : shared.remove(key);
    if (earlier != null && earlier.model != model) {
      earlier.join(one);
      return earlier;
    }
    RatingFactor own = new RatingFactor(factors.size(), model, one, frame);
    factors.add(own);
    if (!learnt && model == 0) {
      shared.put(key, own);
    }
    return own;
  }

  /** As {@link TermEffects#estimate}. The models' estimates are taken to be independent. */
  double[] estimate(Map<Integer, Double> row) {
    double value = 0;
    double margin = 0;
    for (int m = 0; m < models.size(); m++) {
      Map<Integer, Double> own = new TreeMap<>();
      for (Map.Entry<Integer, Double> x : row.entrySet()) {
        if (x.getKey() >= firstColumns[m] && x.getKey() < firstColumns[m + 1]) {
          own.put(x.getKey() - firstColumns[m], x.getValue());
        }
      }
      double[] part = effects.get(m).estimate(own);
      value += part[0];
      margin = Math.hypot(margin, (part[2] - part[0]) * toCommon[m]);
    }
    return new double[] {value, value - margin, value + margin};
  }
}
