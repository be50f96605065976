package io.subglm.formula.syntax;

import io.subglm.error.InputException;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** A node of a parsed R expression. {@link #toString} writes it as R's deparse does. */
public final class Syntax implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What a node is. */
  public enum Kind {
    /** A column, or before {@link #withConstants} perhaps a {@link Constant}. */
    NAME,
    CONSTANT,
    NUMBER,
    LOGICAL,
    STRING,
    DOT,
    CALL,
    OPERATOR,
    PARENTHESES
  }

  public final Kind kind;

  /** The name, literal, function or operator. */
  public final String text;

  /** The package before a function's name, or "". */
  public final String namespace;

  public final List<Syntax> arguments;

  /** The name that each argument was given, or "". */
  public final List<String> tags;

  final Source source;

  /** The height of the tree below, which bounds every recursion over it. */
  final int depth;

  /** Where the node's token starts in the source. */
  private final int place;

  Syntax(
      Source source,
      int place,
      Kind kind,
      String namespace,
      String text,
      List<Syntax> arguments,
      List<String> tags) {
    this.source = source;
    this.place = place;
    this.kind = kind;
    this.namespace = namespace;
    this.text = text;
    this.arguments = List.copyOf(arguments);
    this.tags = List.copyOf(tags);
    this.depth = 1 + arguments.stream().mapToInt(argument -> argument.depth).max().orElse(0);
  }

  /** Another node, whose errors point to this one's place. */
  public Syntax derive(Kind newKind, String word, Syntax... children) {
    return new Syntax(
        source,
        place,
        newKind,
        "",
        word,
        List.of(children),
        Collections.nCopies(children.length, ""));
  }

  /** The same node with other arguments. */
  public Syntax with(List<Syntax> children, List<String> childTags) {
    return new Syntax(source, place, kind, namespace, text, children, childTags);
  }

  /** The same node with each argument changed. */
  public Syntax mapArguments(UnaryOperator<Syntax> change) {
    return arguments.isEmpty()
        ? this
        : with(arguments.stream().map(change).collect(Collectors.toList()), tags);
  }

  /** The tree in which the names that R defines are constants, except those that are columns. */
  public Syntax withConstants(Predicate<String> isColumn) {
    return kind == Kind.NAME && mayBeConstant(text) && !isColumn.test(text)
        ? derive(Kind.CONSTANT, text)
        : mapArguments(argument -> argument.withConstants(isColumn));
  }

  private boolean mayBeConstant(String name) {
    return !source.firstDialect && Constant.named(name).isPresent();
  }

  /** An error that shows the node's place. */
  public InputException error(String problem) {
    return source.error(place, problem);
  }

  public boolean isCall(String function) {
    return kind == Kind.CALL && text.equals(function);
  }

  public boolean isBinary(String operator) {
    return kind == Kind.OPERATOR && text.equals(operator) && arguments.size() == 2;
  }

  public Syntax first() {
    return arguments.get(0);
  }

  public Syntax last() {
    return arguments.get(arguments.size() - 1);
  }

  /** The value of a NUMBER. */
  public double number() {
    return Double.parseDouble(text.endsWith("L") ? text.substring(0, text.length() - 1) : text);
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

  /** The text with numbers that R reads back to the last bit. */
  public String exactly() {
    return Deparser.EXACT.write(this);
  }

  @Override
  public String toString() {
    return Deparser.AS_IN_NAMES.write(this);
  }
}
