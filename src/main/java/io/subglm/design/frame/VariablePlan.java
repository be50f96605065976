package io.subglm.design.frame;

import io.subglm.design.frame.Variable.Role;
import io.subglm.family.Family;
import io.subglm.family.Glm;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.smooth.SmoothTerm;
import io.subglm.formula.syntax.Syntax;
import io.subglm.formula.syntax.Syntax.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The variables of a formula before they are compiled, in the order that a model frame has them.
 */
final class VariablePlan {
  private final List<String> names = new ArrayList<>();
  private final List<Syntax> expressions = new ArrayList<>();
  private final List<Role> roles = new ArrayList<>();

  private final Map<Integer, Smooth> smooths = new HashMap<>();
  int response = ModelFrame.ABSENT;
  int weight = ModelFrame.ABSENT;
  int trials = ModelFrame.ABSENT;

  void addPredictor(Syntax predictor) {
    add(predictor.toString(), predictor, Role.PREDICTOR);
  }

  /** The number of a predictor, which is added unless it is there. */
  int predictor(Syntax predictor) {
    int known = names.indexOf(predictor.toString());
    return known >= 0 && roles.get(known) == Role.PREDICTOR
        ? known
        : add(predictor.toString(), predictor, Role.PREDICTOR);
  }

  /**
   * Adds a smooth, after the predictors that it needs beside its first argument, and returns its
   * number.
   */
  int addSmooth(SmoothTerm term) {
    int second =
        term.arguments.size() == 2
            ? add(term.arguments.get(1).toString(), term.arguments.get(1), Role.ARGUMENT)
            : ModelFrame.ABSENT;
    int by = term.by == null ? ModelFrame.ABSENT : predictor(term.by);
    smooths.put(size(), new Smooth(term, second, by));
    return add(term.label(), term.arguments.get(0), Role.PREDICTOR);
  }

  int size() {
    return names.size();
  }

  void addOffset(Syntax offset) {
    if (offset.arguments.size() != 1) {
      throw offset.error("offset() takes one argument");
    } else if (!offset.namespace.isEmpty()) {
      throw offset.error("with a package before it R takes this for a term; write offset() alone");
    }
    add(offset.toString(), offset.first(), Role.OFFSET);
  }

  void addWeight(@Nullable Syntax priorWeight) {
    if (priorWeight != null) {
      weight = add(priorWeight.toString(), priorWeight, Role.WEIGHT);
    }
  }

  void addResponse(Syntax written, Glm glm, @Nullable Syntax priorWeight) {
    boolean binomial = glm.family().isBinomial();
    if (glm.family().hasClasses() && !written.isCall("cbind")) {
      Role role = glm.family() == Family.ORDINAL ? Role.ORDERED_CLASS : Role.CLASS;
      response = add(written.toString(), written.derive(Kind.CALL, "factor", written), role);
      addWeight(priorWeight);
      return;
    } else if (!written.isCall("cbind")) {
      response =
          add(written.toString(), written, binomial ? Role.BINOMIAL_RESPONSE : Role.RESPONSE);
      addWeight(priorWeight);
      return;
    } else if (!binomial) {
      throw written.error("only the binomial families take cbind(successes, failures)");
    } else if (written.arguments.size() != 2) {
      throw written.error("cbind() takes two arguments: the successes and the failures");
    }
    Syntax total = trialsOf(written);
    response =
        add(
            written.toString(),
            written.derive(Kind.OPERATOR, "/", written.first(), total),
            Role.RESPONSE);
    weight =
        add(
            "the weight of " + written,
            priorWeight == null ? total : written.derive(Kind.OPERATOR, "*", total, priorWeight),
            Role.WEIGHT);
    trials = add("the trials of " + written, total, Role.WEIGHT);
  }

  /** Successes plus failures, or −1 where either is negative, which {@link RowScreen} refuses. */
  private static Syntax trialsOf(Syntax counts) {
    Syntax least = counts.derive(Kind.CALL, "pmin", counts.first(), counts.last());
    return counts.derive(
        Kind.CALL,
        "ifelse",
        counts.derive(Kind.OPERATOR, "<", least, counts.derive(Kind.NUMBER, "0")),
        counts.derive(Kind.NUMBER, "-1"),
        counts.derive(Kind.OPERATOR, "+", counts.first(), counts.last()));
  }

  private int add(String name, Syntax expression, Role role) {
    names.add(name);
    expressions.add(expression);
    roles.add(role);
    return names.size() - 1;
  }

  List<Syntax> expressions() {
    return new ArrayList<>(expressions);
  }

  List<Variable> compile(Compiler compiler) {
    return IntStream.range(0, names.size())
        .mapToObj(
            v ->
                new Variable(
                    names.get(v), expressions.get(v), roles.get(v), smooths.get(v), compiler))
        .collect(Collectors.toList());
  }
}
