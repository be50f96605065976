package io.subglm.formula.syntax;

import io.subglm.error.InputException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A model formula in R's syntax, parsed but not yet matched with a table. */
public final class Formula {
  private final String text;
  private final List<Syntax> parts;

  private Formula(String text) {
    this.text = text;
    this.parts = Parser.parse(text);
  }

  /** Parses the text, or throws an {@link InputException} that shows the place of the fault. */
  public static Formula parse(String text) {
    return new Formula(text);
  }

  /** The column names that the text mentions. */
  public Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    parts.forEach(part -> names.addAll(part.names()));
    return names;
  }

  public Syntax response() {
    return parts.get(0);
  }

  /** The summands of the right side, each the argument of a unary plus or minus. */
  public List<Syntax> summands() {
    return parts.subList(1, parts.size());
  }

  public InputException error(Syntax where, String problem) {
    return Parser.error(text, where.place, problem);
  }

  @Override
  public String toString() {
    return text;
  }
}
