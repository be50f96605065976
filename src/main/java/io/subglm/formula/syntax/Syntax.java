package io.subglm.formula.syntax;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A node of a parsed R expression. {@link #toString} writes it as R's deparse does. */
public final class Syntax implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final Set<String> UNSPACED = Set.of("^", "/", ":");

  /** What a node is. */
  public enum Kind {
    NAME,
    NUMBER,
    STRING,
    DOT,
    CALL,
    OPERATOR,
    PARENTHESES
  }

  public final Kind kind;

  /** The name, literal, function or operator. */
  public final String text;

  public final List<Syntax> arguments;

  /** Where the node's token starts in the formula. */
  public final int place;

  /** The height of the tree below, which bounds every recursion over it. */
  final int depth;

  public Syntax(Kind kind, String text, int place, List<Syntax> arguments) {
    this.kind = kind;
    this.text = text;
    this.place = place;
    this.arguments = arguments;
    this.depth = 1 + arguments.stream().mapToInt(argument -> argument.depth).max().orElse(0);
  }

  public boolean isCall(String function) {
    return kind == Kind.CALL && text.equals(function);
  }

  boolean isBinary(String operator) {
    return kind == Kind.OPERATOR && text.equals(operator) && arguments.size() == 2;
  }

  public Syntax first() {
    return arguments.get(0);
  }

  public Syntax last() {
    return arguments.get(arguments.size() - 1);
  }

  /** The column names below this node, in order of appearance. */
  public Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    if (kind == Kind.NAME) {
      names.add(text);
    }
    arguments.forEach(argument -> names.addAll(argument.names()));
    return names;
  }

  @Override
  public String toString() {
    switch (kind) {
      case NAME:
        return text.matches("(\\p{L}|\\.(?!\\d|$))[\\p{L}\\p{N}._]*")
            ? text
            : "`" + text.replace("\\", "\\\\").replace("`", "\\`") + "`";
      case NUMBER:
        return Character.isLetter(text.charAt(0))
            ? text
            : RNumbers.literal(Double.parseDouble(text));
      case STRING:
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
      case CALL:
        return text + "(" + first() + ")";
      case PARENTHESES:
        return "(" + first() + ")";
      case OPERATOR:
        if (arguments.size() == 1) {
          return text + first();
        }
        return first() + (UNSPACED.contains(text) ? text : " " + text + " ") + last();
      default:
        return text;
    }
  }
}
