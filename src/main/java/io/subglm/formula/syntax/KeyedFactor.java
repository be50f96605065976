package io.subglm.formula.syntax;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A division of the rows into groups: by one variable, or as {@code a^b} by the combinations of
 * several. It is an absorbed or random factor, or a way of clustering.
 */
public final class KeyedFactor implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Syntax written;

  /** The operator that combines its variables. */
  public final String joiner;

  KeyedFactor(Syntax written) {
    this(written, "^");
  }

  private KeyedFactor(Syntax written, String joiner) {
    this.written = written;
    this.joiner = joiner;
  }

  /** That of random effects, where a combination is written {@code a:b}. */
  public static KeyedFactor crossed(Syntax written) {
    return new KeyedFactor(written, ":");
  }

  public Syntax written() {
    return written;
  }

  /** The one or two ways of --cluster; none for "". */
  public static List<KeyedFactor> parseClusters(String text) {
    if (text.isEmpty()) {
      return List.of();
    }
    List<KeyedFactor> ways = new Parser(new Source("--cluster", text, false)).groupings(",");
    if (ways.size() > 2) {
      throw ways.get(2).written.error("errors can be clustered in one or two ways, and no more");
    }
    return ways;
  }

  /** The variables whose values together name a group. A factor() around one changes nothing. */
  public List<Syntax> parts() {
    List<Syntax> parts = new ArrayList<>();
    addParts(written, parts);
    return parts;
  }

  private void addParts(Syntax node, List<Syntax> parts) {
    boolean plainFactor =
        (node.isCall("factor") || node.isCall("as.factor")) && node.tags.equals(List.of(""));
    if (node.isBinary(joiner) || node.kind == Syntax.Kind.PARENTHESES || plainFactor) {
      node.arguments.forEach(argument -> addParts(argument, parts));
    } else if (node.kind == Syntax.Kind.OPERATOR) {
      throw node.error(
          "'"
              + node.text
              + "' cannot stand here; a"
              + joiner
              + "b is the combination of two columns");
    } else if (node.names().isEmpty()) {
      throw node.error("groups must come from a column");
    } else {
      parts.add(node);
    }
  }

  /** The names that can only be columns. */
  public Set<String> names() {
    return written.withConstants(name -> false).names();
  }

  /** The grouping with its expression changed. */
  public KeyedFactor map(UnaryOperator<Syntax> change) {
    return new KeyedFactor(change.apply(written), joiner);
  }

  String exactly() {
    return written.exactly();
  }

  @Override
  public String toString() {
    return written.toString();
  }
}
