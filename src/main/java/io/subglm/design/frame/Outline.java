package io.subglm.design.frame;

import io.subglm.family.Family;
import io.subglm.family.Glm;
import io.subglm.formula.smooth.RandomFactor;
import io.subglm.formula.smooth.SmoothTerm;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.KeyedFactor;
import io.subglm.formula.syntax.Schema;
import io.subglm.formula.syntax.Syntax;
import io.subglm.formula.syntax.TermAlgebra;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the formula and the table's header settle of a {@link ModelFrame}, and no survey changes.
 */
final class Outline implements Serializable {
  private static final long serialVersionUID = 1L;

  final Formula formula;
  final @Nullable Syntax subset;
  final List<String> tableColumns;
  final FrameColumns columns;
  final List<int[]> terms;
  final List<RandomFactor> random;

  /** The absorbed factors, the random ones, and then the ways of clustering. */
  final List<KeyedFactor> groupings = new ArrayList<>();

  final boolean intercept;

  /** The terms from this one on are the zero part's. */
  final int firstZeroTerm;

  final int predictors;
  final int offsets;
  final int response;
  final int weight;
  final int trials;

  /** Adds the variables to the empty {@code plan}. Without {@code glm} there is no response. */
  Outline(
      Formula formula,
      Schema schema,
      @Nullable Glm glm,
      String weights,
      String subsetText,
      List<KeyedFactor> clusters,
      VariablePlan plan) {
    this.formula = formula;
    tableColumns = new ArrayList<>(schema.columnNames());
    TermAlgebra algebra = new TermAlgebra(formula, schema);
    boolean absorbs = !formula.absorbed().isEmpty();
    intercept = algebra.hasIntercept() && !absorbs;
    if (!intercept && !absorbs && algebra.terms().isEmpty()) {
      throw formula.summands().get(0).error("the model has no term and no intercept");
    }
    TermPlan sorted = new TermPlan(algebra, plan);
    terms = sorted.terms;
    random = sorted.random;
    firstZeroTerm = terms.size();
    formula.zeroPart().ifPresent(zero -> addZeroTerms(zero, schema, plan));
    predictors = plan.size();
    if (!intercept && !absorbs && terms.isEmpty()) {
      throw formula
          .summands()
          .get(0)
          .error("random effects need an intercept or another term beside them");
    }
    if (glm != null) {
      checkClasses(glm.family(), algebra);
    }

    algebra.offsets().forEach(plan::addOffset);
    Syntax priorWeight =
        weights.isEmpty() ? null : PriorWeights.in(schema, weights, formula.response());
    if (glm == null) {
      plan.addWeight(priorWeight);
    } else {
      plan.addResponse(formula.response(), glm, priorWeight);
    }

    offsets = algebra.offsets().size();
    response = plan.response;
    weight = plan.weight;
    trials = plan.trials;
    List<Syntax> expressions = plan.expressions();
    subset =
        subsetText.isEmpty()
            ? null
            : Formula.parseSubset(subsetText).withConstants(tableColumns::contains);
    if (subset != null) {
      expressions.add(subset);
    }
    groupings.addAll(formula.absorbed());
    random.forEach(factor -> groupings.add(factor.grouping));
    clusters.forEach(
        way -> groupings.add(way.map(part -> part.withConstants(tableColumns::contains))));
    List<Syntax> parts = new ArrayList<>();
    groupings.forEach(grouping -> parts.addAll(grouping.parts()));
    // A table to predict may lack the response, so its columns follow all that a prediction needs.
    expressions.addAll(predictors + offsets, parts);
    columns = new FrameColumns(expressions, parts, schema);
  }

  private void addZeroTerms(Formula zero, Schema schema, VariablePlan plan) {
    TermAlgebra algebra = new TermAlgebra(zero, schema);
    if (!algebra.hasIntercept()) {
      throw zero.summands().get(0).error("the zero part needs its intercept");
    } else if (!algebra.offsets().isEmpty()) {
      throw algebra
          .offsets()
          .iterator()
          .next()
          .error(
              "the zero part takes no offset; write it as a term, whose coefficient is then estimated");
    }
    for (Syntax variable : algebra.variables()) {
      if (SmoothTerm.matches(variable) || TermAlgebra.isRandom(variable)) {
        throw variable.error(
            "the zero part takes no smooth or random effects; ns() gives a spline");
      }
    }
    for (BitSet term : algebra.terms()) {
      terms.add(term.stream().map(v -> plan.predictor(algebra.variables().get(v))).toArray());
    }
  }

  private void checkClasses(Family family, TermAlgebra algebra) {
    if (family == Family.ORDINAL && !algebra.hasIntercept()) {
      throw formula
          .summands()
          .get(0)
          .error("an ordinal model's thresholds are its intercepts, and cannot be left out");
    } else if (family == Family.MULTINOMIAL && !algebra.offsets().isEmpty()) {
      throw algebra
          .offsets()
          .iterator()
          .next()
          .error(
              "--family multinomial takes no offset, since each class would need its own; write it as a term");
    }
  }
}
