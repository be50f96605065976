package io.subglm.formula.library;

import io.subglm.error.InputException;
import io.subglm.formula.function.Definition;
import io.subglm.formula.function.Registry;
import io.subglm.formula.syntax.ForeignSpellings;
import io.subglm.formula.syntax.Syntax;
import io.subglm.settings.Words;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The registry of every function and operator that a formula may use. To add one, add its {@link
 * Definition} to the list of the group that it belongs to, and a line to docs/formulas.md.
 */
public final class Library implements Registry {
  public static final Library ALL = new Library();

  /** A group is loaded when a search reaches it, so a plain formula does not wait for them all. */
  private static final List<Supplier<List<Definition>>> GROUPS =
      List.of(
          () -> Arithmetic.DEFINITIONS,
          () -> Logic.DEFINITIONS,
          () -> Factors.DEFINITIONS,
          () -> ConstantVectors.DEFINITIONS,
          () -> Bases.DEFINITIONS,
          () -> Dates.DEFINITIONS,
          () -> TextFunctions.DEFINITIONS,
          () -> Summaries.DEFINITIONS,
          () -> Hash.DEFINITIONS);

  /** The packages that a call may name. */
  private static final List<String> PACKAGES =
      List.of("base", "stats", "splines", "data.table", "lubridate");

  /** Calls that the model frame reads, and that are no functions of rows. */
  private static final Map<String, String> PLACES =
      Map.of(
          "offset",
          "be a term of its own",
          "s",
          "be a term of its own",
          "te",
          "be a term of its own",
          "cbind",
          "be the whole response");

  private Library() {}

  public Stream<Definition> definitions() {
    return GROUPS.stream().flatMap(group -> group.get().stream());
  }

  @Override
  public Definition definitionOf(Syntax node) {
    if (!node.namespace.isEmpty() && !PACKAGES.contains(node.namespace)) {
      throw unknown(node, "package", node.namespace, PACKAGES);
    }
    for (Supplier<List<Definition>> group : GROUPS) {
      for (Definition definition : group.get()) {
        if (definition.name().equals(node.text)) {
          return definition;
        }
      }
    }
    if (PLACES.containsKey(node.text)) {
      throw node.error(
          node.text + "() cannot be used inside an expression; it must " + PLACES.get(node.text));
    }
    Optional<String> advice = ForeignSpellings.ofFunction(node.text);
    if (advice.isPresent()) {
      throw node.error("unknown function '" + node.text + "'; " + advice.get());
    }
    List<String> functions =
        Stream.concat(definitions().map(Definition::name), PLACES.keySet().stream().sorted())
            .filter(name -> Character.isLetter(name.charAt(0)))
            .collect(Collectors.toList());
    throw unknown(node, "function", node.text, functions);
  }

  private static InputException unknown(Syntax node, String what, String name, List<String> known) {
    return node.error(
        "unknown "
            + what
            + " '"
            + name
            + "'; "
            + Words.nearest(name, known)
                .map(near -> "did you mean '" + near + "'?")
                .orElse("there are " + String.join(", ", known)));
  }
}
