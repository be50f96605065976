package io.subglm.formula.syntax;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.Syntax.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns text into {@link Syntax}, with the precedence of R's operators (see R's ?Syntax). */
final class Parser {
  private static final int NOT = 4;
  private static final int SUM = 6;
  private static final int SIGN = 10;
  private static final int POWER = 11;
  private static final int LONGEST_OPERATOR = "%in%".length();
  private static final Map<String, Integer> PRECEDENCE =
      Map.ofEntries(
          Map.entry("|", 2),
          Map.entry("&", 3),
          Map.entry("==", 5),
          Map.entry("!=", 5),
          Map.entry("<", 5),
          Map.entry("<=", 5),
          Map.entry(">", 5),
          Map.entry(">=", 5),
          Map.entry("+", SUM),
          Map.entry("-", SUM),
          Map.entry("*", 7),
          Map.entry("/", 7),
          Map.entry("%%", 8),
          Map.entry("%/%", 8),
          Map.entry("%in%", 8),
          Map.entry(":", 9),
          Map.entry("^", POWER),
          Map.entry("**", POWER));

  /** What to say about the signs of R that a formula here cannot have. */
  private static final Map<String, String> ADVICE =
      Map.of(
          "&&", "'&&' takes single values; write '&'",
          "||", "'||' takes single values; write '|'",
          "=", "unexpected '='; a comparison is written '=='",
          "%", "unknown operator; there are %%, %/% and %in%",
          "<>", "in place of '<>' write '!='",
          "~=", "in place of '~=' write '!='",
          "#", "in place of a#b write a:b, and for a##b write a * b",
          "[", "indexing with '[' is not offered",
          "$", "'$' is not offered; write the column's name alone");

  private static final Pattern NUMBER =
      Pattern.compile("(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?L?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}._][\\p{L}\\p{M}\\p{N}._]*+");
  private static final Pattern CODE_POINT =
      Pattern.compile("u\\p{XDigit}{1,4}|u\\{\\p{XDigit}{1,4}\\}");

  private final Source source;
  private final String text;
  private int at;
  private int nesting;

  Parser(Source source) {
    this.source = source;
    this.text = source.text;
  }

  /**
   * The response, then the summands of the right side, each under its sign. Holding them as a list
   * lets a formula have thousands of terms while its trees stay shallow.
   */
  List<Syntax> formula() {
    if (sees("~")) {
      throw source.error(at, "expected a response before '~'");
    }
    return rightSide(expression(0));
  }

  /** A formula without a left side, and nothing after it, for this response. */
  List<Syntax> oneSided(Syntax response) {
    if (!sees("~")) {
      throw source.error(at, "expected '~', as in '~ age + region' or '~ 1'");
    }
    List<Syntax> parts = rightSide(response);
    expectEnd();
    return parts;
  }

  private List<Syntax> rightSide(Syntax response) {
    List<Syntax> parts = new ArrayList<>(List.of(response));
    expect("~");
    do {
      String sign = sees("-") ? "-" : "+";
      int place = at;
      skip(sign);
      parts.add(node(Kind.OPERATOR, sign, place, expression(SUM + 1)));
    } while (sees("+") || sees("-"));
    return parts;
  }

  /** What follows the {@link #formula}: nothing, or a bar and the factors to absorb. */
  List<KeyedFactor> absorbed() {
    if (!source.firstDialect && !sees("||") && skip("|")) {
      return groupings("+");
    }
    expectEnd();
    return List.of();
  }

  /** The rest of the text, as groupings with a sign between them. */
  List<KeyedFactor> groupings(String separator) {
    List<KeyedFactor> groupings = new ArrayList<>();
    Set<Set<String>> seen = new HashSet<>();
    do {
      Syntax written = expression(SUM + 1);
      KeyedFactor grouping = new KeyedFactor(written);
      if (!seen.add(grouping.parts().stream().map(Syntax::toString).collect(Collectors.toSet()))) {
        throw written.error(grouping + " is given twice");
      }
      groupings.add(grouping);
    } while (skip(separator));
    if (at < text.length()) {
      throw unexpected(
          "expected '"
              + separator
              + "' or the end; a name with spaces or signs needs `backquotes`");
    }
    return groupings;
  }

  /** The whole text as one expression. */
  Syntax condition() {
    Syntax condition = expression(0);
    expectEnd();
    return condition;
  }

  /** The whole text as "name = value", once or with commas between several. */
  List<Syntax> assignments() {
    List<Syntax> assignments = new ArrayList<>();
    do {
      skipSpace();
      int place = at;
      String name = tag();
      if (name.isEmpty()) {
        throw source.error(place, "expected a column and its value, as in 'price = price * 1.05'");
      }
      assignments.add(node(Kind.OPERATOR, "=", place, node(Kind.NAME, name, place), expression(0)));
    } while (skip(","));
    expectEnd();
    return assignments;
  }

  private void expectEnd() {
    if (!operator().isEmpty()) {
      throw source.error(at, "'" + operator() + "' must stand inside I()");
    } else if (at < text.length()) {
      throw unexpected(
          "unexpected '" + text.charAt(at) + "'; a name with spaces or signs needs `backquotes`");
    }
  }

  private Syntax expression(int least) {
    checkNesting(++nesting, at);
    Syntax left = operand();
    for (String operator = operator();
        PRECEDENCE.getOrDefault(operator, -1) >= least;
        operator = operator()) {
      int place = at;
      at += operator.length();
      int precedence = PRECEDENCE.getOrDefault(operator, -1);
      left =
          precedence == POWER
              ? node(Kind.OPERATOR, "^", place, left, expression(POWER))
              : node(Kind.OPERATOR, operator, place, left, expression(precedence + 1));
    }
    nesting--;
    return left;
  }

  private Syntax operand() {
    if (sees("-") || sees("+") || sees("!")) {
      int place = at++;
      String sign = text.substring(place, at);
      return node(Kind.OPERATOR, sign, place, expression(sign.equals("!") ? NOT : SIGN));
    }
    int place = at;
    if (skip("(")) {
      Syntax inner = expression(0);
      expect(")");
      return node(Kind.PARENTHESES, "(", place, inner);
    } else if (seesQuote()) {
      return node(sees("`") ? Kind.NAME : Kind.STRING, quoted(), place);
    }
    String digits = take(NUMBER);
    if (digits.isEmpty()) {
      return named(place);
    }
    Syntax number = node(Kind.NUMBER, digits, place);
    if (Double.isInfinite(number.number())) {
      throw number.error("the number is too large");
    }
    return number;
  }

  private Syntax named(int place) {
    String name = take(NAME);
    if (name.isEmpty()) {
      throw source.error(place, "expected a column, a number or '('");
    } else if (skip("::")) {
      skipSpace();
      String function = take(NAME);
      if (function.isEmpty()) {
        throw source.error(at, "expected a function after '::'");
      }
      return call(name, function, place);
    } else if (sees("(")) {
      return call("", name, place);
    } else if (name.equals("TRUE") || name.equals("FALSE")) {
      return node(Kind.LOGICAL, name, place);
    }
    return node(name.equals(".") ? Kind.DOT : Kind.NAME, name, place);
  }

  private Syntax call(String namespace, String function, int place) {
    List<Syntax> arguments = new ArrayList<>();
    List<String> tags = new ArrayList<>();
    expect("(");
    if (!sees(")")) {
      do {
        tags.add(tag());
        arguments.add(expression(0));
      } while (skip(","));
    }
    expect(")");
    return checked(
        new Syntax(source, place, Kind.CALL, namespace, function, arguments, tags), place);
  }

  /** Takes the "name =" before an argument and returns the name, or else "". */
  private String tag() {
    int start = at;
    String tag = seesQuote() ? quoted() : take(NAME);
    if (!tag.isEmpty() && !sees("==") && skip("=")) {
      return tag;
    }
    at = start;
    return "";
  }

  private String quoted() {
    int place = at;
    char quote = text.charAt(at++);
    StringBuilder content = new StringBuilder();
    while (at < text.length() && text.charAt(at) != quote) {
      char next = text.charAt(at++);
      content.append(next == '\\' && at < text.length() ? escaped() : next);
    }
    if (at++ == text.length()) {
      throw source.error(place, "this quote is not closed");
    }
    return content.toString();
  }

  /** Takes what follows a backslash, and returns the character that it stands for. */
  private char escaped() {
    if (source.firstDialect) {
      return text.charAt(at++);
    }
    String code = take(CODE_POINT);
    if (!code.isEmpty()) {
      return (char) Integer.parseInt(code.replaceAll("[u{}]", ""), 16);
    }
    char next = text.charAt(at++);
    int control = "tnr".indexOf(next);
    return control < 0 ? next : "\t\n\r".charAt(control);
  }

  private Syntax node(Kind kind, String word, int place, Syntax... arguments) {
    List<String> tags = Collections.nCopies(arguments.length, "");
    return checked(new Syntax(source, place, kind, "", word, List.of(arguments), tags), place);
  }

  private Syntax checked(Syntax node, int place) {
    checkNesting(node.depth, place);
    return node;
  }

  private void checkNesting(int depth, int place) {
    if (depth > Limits.NESTING) {
      throw source.error(
          place, "operations are nested more than " + Limits.NESTING + " deep, which is the limit");
    }
  }

  /** The binary operator that comes next, or "". */
  private String operator() {
    if (sees("&&") || sees("||") || sees("<>")) {
      return "";
    }
    for (int end = Math.min(at + LONGEST_OPERATOR, text.length()); end > at; end--) {
      if (PRECEDENCE.containsKey(text.substring(at, end))) {
        return text.substring(at, end);
      }
    }
    return "";
  }

  private String take(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    if (!matcher.lookingAt()) {
      return "";
    }
    at = matcher.end();
    return matcher.group();
  }

  private void expect(String token) {
    if (!skip(token)) {
      throw unexpected("expected '" + token + "'");
    }
  }

  private InputException unexpected(String otherwise) {
    Optional<String> advice =
        ADVICE.keySet().stream().filter(this::sees).findAny().map(ADVICE::get);
    int place = at;
    // In "not x", the word before the fault was taken for a column.
    return source.error(
        place,
        advice
            .or(() -> ForeignSpellings.ofOperator(take(NAME)))
            .or(() -> ForeignSpellings.ofOperator(wordBefore(place)))
            .orElse(otherwise));
  }

  private String wordBefore(int place) {
    String before = text.substring(0, place).stripTrailing();
    int start = before.length();
    while (start > 0 && NAME.matcher("a" + before.charAt(start - 1)).matches()) {
      start--;
    }
    return before.substring(start);
  }

  /** Passes over the token if it comes next, and says whether it did. */
  private boolean skip(String token) {
    boolean next = sees(token);
    at += next ? token.length() : 0;
    return next;
  }

  private boolean seesQuote() {
    return sees("`") || sees("\"") || sees("'");
  }

  private boolean sees(String token) {
    skipSpace();
    return text.startsWith(token, at);
  }

  private void skipSpace() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
  }
}
