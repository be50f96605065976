package io.subglm.formula.function;

import io.subglm.formula.learn.Learnt;
import io.subglm.formula.syntax.Syntax;
import io.subglm.formula.syntax.Syntax.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes what a call has learnt into its arguments, as R's makepredictcall does: {@code ns(x, 3)}
 * becomes {@code ns(x, df = 3, Boundary.knots = c(0, 9), knots = c(2, 5))}. The fit, a prediction
 * and the formula that is printed for R all use the completed call.
 */
public final class Completion {
  private final Registry registry;
  private final Learnt learnt;

  public Completion(Registry registry, Learnt learnt) {
    this.registry = registry;
    this.learnt = learnt;
  }

  /** The tree with every call completed. */
  public Syntax ofTree(Syntax node) {
    return of(node).mapArguments(this::ofTree);
  }

  /** The node completed, and its arguments as they were. */
  Syntax of(Syntax node) {
    Map<String, double[]> numbers =
        node.kind == Kind.CALL ? learnt.arguments().get(node.toString()) : null;
    if (numbers == null) {
      return node;
    } else if (numbers.containsKey(Learnt.VALUE)) {
      return vector(node, numbers.get(Learnt.VALUE));
    } else if (numbers.containsKey(Learnt.DATE)) {
      return node.derive(Kind.CALL, "as.Date")
          .with(
              List.of(
                  vector(node, numbers.get(Learnt.DATE)), node.derive(Kind.STRING, "1970-01-01")),
              List.of("", "origin"));
    }
    Map<String, Syntax> arguments = new LinkedHashMap<>();
    List<String> parameters = registry.definitionOf(node).match(node);
    for (int a = 0; a < parameters.size(); a++) {
      arguments.put(parameters.get(a), node.arguments.get(a));
    }
    Map<String, Map<String, Syntax>> lists = new LinkedHashMap<>();
    numbers.forEach(
        (name, elements) -> {
          int dollar = name.indexOf('$');
          Map<String, Syntax> owner =
              dollar < 0
                  ? arguments
                  : lists.computeIfAbsent(name.substring(0, dollar), list -> new LinkedHashMap<>());
          owner.put(name.substring(dollar + 1), vector(node, elements));
        });
    lists.forEach(
        (name, items) -> arguments.put(name, call(node.derive(Kind.CALL, "list"), items)));
    return call(node, arguments);
  }

  private static Syntax call(Syntax function, Map<String, Syntax> arguments) {
    List<String> tags = new ArrayList<>(arguments.keySet());
    if (tags.indexOf("x") == 0) {
      tags.set(0, "");
    }
    return function.with(new ArrayList<>(arguments.values()), tags);
  }

  /** A negative number stays inside c(), where no operator beside it can take it from its sign. */
  private static Syntax vector(Syntax place, double[] elements) {
    Syntax[] numbers =
        Arrays.stream(elements)
            .mapToObj(element -> place.derive(Kind.NUMBER, Double.toString(element)))
            .toArray(Syntax[]::new);
    return elements.length == 1 && elements[0] >= 0
        ? numbers[0]
        : place.derive(Kind.CALL, "c", numbers);
  }
}
