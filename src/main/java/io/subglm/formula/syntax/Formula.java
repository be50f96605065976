package io.subglm.formula.syntax;

import io.subglm.error.InputException;
import io.subglm.family.ZeroPart;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.ColumnNames;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A model formula in R's syntax. */
public final class Formula implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final String TITLE = "the formula";

  private final String text;
  private final List<Syntax> parts;

  private final List<KeyedFactor> absorbed;

  /** That of --zero-inflation or --hurdle, with the same response. */
  private final @Nullable Formula zeroPart;

  private Formula(
      String text, List<Syntax> parts, List<KeyedFactor> absorbed, @Nullable Formula zeroPart) {
    this.zeroPart = zeroPart;
    this.text = text;
    this.parts = parts;
    this.absorbed = absorbed;
  }

  private static Formula of(Source source) {
    Parser parser = new Parser(source);
    return new Formula(source.text, parser.formula(), parser.absorbed(), null);
  }

  /** That of --formula, with its zero part if the options give one. */
  public static Formula of(Settings settings) {
    return parse(settings.required(Option.FORMULA)).withZeroPartOf(settings);
  }

  /** This formula with that of --zero-inflation or --hurdle, if there is one. */
  public Formula withZeroPartOf(Settings settings) {
    ZeroPart kind = ZeroPart.of(settings);
    if (kind == ZeroPart.NONE) {
      return this;
    }
    Source source = new Source(kind.option().flag(), settings.required(kind.option()), false);
    return new Formula(
        text,
        parts,
        absorbed,
        new Formula(source.text, new Parser(source).oneSided(response()), List.of(), null));
  }

  public Optional<Formula> zeroPart() {
    return Optional.ofNullable(zeroPart);
  }

  /** Parses the text, or throws an {@link InputException} that shows the place of the fault. */
  public static Formula parse(String text) {
    return of(new Source(TITLE, text, false));
  }

  /**
   * Parses the formula of a model of format version 1, in which every name is a column and a
   * backslash only shields the next character.
   */
  public static Formula parseFirstDialect(String text) {
    return of(new Source(TITLE, text, true));
  }

  /** Parses the expression of --subset. */
  public static Syntax parseSubset(String text) {
    return parseExpression("--subset", text);
  }

  /** Parses the expression of the option that messages call {@code title}. */
  public static Syntax parseExpression(String title, String text) {
    return new Parser(new Source(title, text, false)).condition();
  }

  /** The same for "a = x, b = y". Each is an operator, with the name and the value. */
  public static List<Syntax> parseAssignments(String title, String text) {
    return new Parser(new Source(title, text, false)).assignments();
  }

  /** The names in the text that can only be columns, in a set of the caller's own. */
  public Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    parts.forEach(part -> names.addAll(part.withConstants(name -> false).names()));
    absorbed.forEach(factor -> names.addAll(factor.names()));
    zeroPart().ifPresent(zero -> names.addAll(zero.names()));
    return names;
  }

  /**
   * The formula with its constants told from the table's columns. A column of the very name wins. A
   * column in another letter case wins only where a variable would else use no column, as in {@code
   * y ~ log(T)} for the column t.
   */
  public Formula boundTo(Schema schema) {
    List<String> columns = schema.columnNames();
    Set<String> alone = new HashSet<>();
    for (Syntax variable : variables()) {
      if (variable.withConstants(columns::contains).names().isEmpty()) {
        alone.addAll(variable.names());
      }
    }
    Predicate<String> isColumn =
        name ->
            columns.contains(name)
                || (alone.contains(name) && !ColumnNames.fits(columns, name).isEmpty());
    return map(part -> part.withConstants(isColumn));
  }

  /** Whether a dot stands for the other columns. */
  public boolean hasDot() {
    return variables().stream().anyMatch(variable -> variable.kind == Syntax.Kind.DOT);
  }

  /** The response, and whatever the operators of terms join, and the parts of absorbed factors. */
  public List<Syntax> variables() {
    List<Syntax> variables = new ArrayList<>(List.of(response()));
    summands().forEach(summand -> addVariables(summand, variables));
    absorbed.forEach(factor -> variables.addAll(factor.parts()));
    zeroPart()
        .ifPresent(zero -> zero.summands().forEach(summand -> addVariables(summand, variables)));
    return variables;
  }

  private static void addVariables(Syntax node, List<Syntax> variables) {
    if (TermAlgebra.joinsTerms(node)) {
      node.arguments.forEach(argument -> addVariables(argument, variables));
    } else {
      variables.add(node);
    }
  }

  /** The formula with its response, summands and absorbed factors changed. */
  public Formula map(UnaryOperator<Syntax> change) {
    return new Formula(
        text,
        parts.stream().map(change).collect(Collectors.toList()),
        absorbed.stream().map(factor -> factor.map(change)).collect(Collectors.toList()),
        zeroPart == null ? null : zeroPart.map(change));
  }

  /** The factors after the bar. */
  public List<KeyedFactor> absorbed() {
    return Collections.unmodifiableList(absorbed);
  }

  public Syntax response() {
    return parts.get(0);
  }

  /** The summands of the right side, each the argument of a unary plus or minus. */
  public List<Syntax> summands() {
    return parts.subList(1, parts.size());
  }

  /** The formula written anew, with numbers that R reads back to the last bit. */
  public String exactly() {
    String right =
        summands().stream()
            .map(summand -> " " + summand.text + " " + summand.first().exactly())
            .collect(Collectors.joining());
    String factors = absorbed.stream().map(KeyedFactor::exactly).collect(Collectors.joining(" + "));
    return response().exactly()
        + " ~"
        + (right.startsWith(" +") ? right.substring(2) : right)
        + (absorbed.isEmpty() ? "" : " | " + factors);
  }

  /** The text as it was given. */
  @Override
  public String toString() {
    return text;
  }
}
