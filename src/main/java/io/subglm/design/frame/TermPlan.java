package io.subglm.design.frame;

import io.subglm.formula.smooth.RandomFactor;
import io.subglm.formula.smooth.SmoothTerm;
import io.subglm.formula.syntax.Syntax;
import io.subglm.formula.syntax.TermAlgebra;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Sorts a formula's terms into the plain ones, the smooths and the random effects, and numbers
 * their predictors. As in mgcv, the smooths follow the plain terms.
 */
final class TermPlan {
  /** Each term's variables. A smooth's has the smooth, and then its {@code by}. */
  final List<int[]> terms = new ArrayList<>();

  final List<RandomFactor> random = new ArrayList<>();

  private final VariablePlan plan;
  private final Set<String> smoothLabels = new HashSet<>();

  /** Adds the predictors to the empty {@code plan}. */
  TermPlan(TermAlgebra algebra, VariablePlan plan) {
    this.plan = plan;
    List<Syntax> variables = algebra.variables();
    List<BitSet> plain = new ArrayList<>();
    List<Syntax> penalised = new ArrayList<>();
    for (BitSet term : algebra.terms()) {
      Optional<Syntax> found =
          term.stream()
              .mapToObj(variables::get)
              .filter(variable -> SmoothTerm.matches(variable) || TermAlgebra.isRandom(variable))
              .findFirst();
      if (found.isEmpty()) {
        plain.add(term);
      } else if (term.cardinality() == 1) {
        penalised.add(found.get());
      } else {
        throw found
            .get()
            .error(
                SmoothTerm.matches(found.get())
                    ? "a smooth cannot be crossed with another term; write s(x, by = g)"
                    : "random effects cannot be crossed with another term; write (1 | a:b)");
      }
    }
    BitSet used = new BitSet();
    plain.forEach(used::or);
    plain.forEach(
        term -> terms.add(term.stream().map(v -> used.get(0, v).cardinality()).toArray()));
    used.stream().mapToObj(variables::get).forEach(plan::addPredictor);
    for (Syntax variable : penalised) {
      if (TermAlgebra.isRandom(variable)) {
        RandomFactor.of(variable.last()).forEach(this::add);
      } else {
        add(new SmoothTerm(variable));
      }
    }
  }

  private void add(SmoothTerm smooth) {
    if (smooth.kind == SmoothTerm.Kind.RE) {
      add(RandomFactor.of(smooth));
      return;
    } else if (!smoothLabels.add(smooth.label() + smooth.by)) {
      throw smooth.call.error(smooth.label() + " is given twice");
    }
    int variable = plan.addSmooth(smooth);
    terms.add(
        smooth.by == null ? new int[] {variable} : new int[] {variable, plan.predictor(smooth.by)});
  }

  private void add(RandomFactor factor) {
    if (random.stream().anyMatch(other -> partsOf(other).equals(partsOf(factor)))) {
      throw factor.written().error("the random effects of " + factor.name() + " are given twice");
    }
    random.add(factor);
  }

  private static Set<String> partsOf(RandomFactor factor) {
    return factor.grouping.parts().stream().map(Syntax::toString).collect(Collectors.toSet());
  }
}
