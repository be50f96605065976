package io.subglm.formula.syntax;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.Syntax.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns formula text into {@link Syntax}, with the precedence of R's operators. */
public final class Parser {
  static final int MAX_LENGTH = 100_000;
  static final int MAX_NESTING = 100;

  private static final int NOT = 4;
  private static final int SUM = 6;
  private static final int SIGN = 9;
  private static final int POWER = 10;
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
          Map.entry(":", 8),
          Map.entry("^", POWER));
  private static final List<String> FUNCTIONS =
      List.of("factor", "offset", "I", "log", "log1p", "sqrt", "exp", "abs");
  private static final Pattern NUMBER =
      Pattern.compile("(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}._][\\p{L}\\p{M}\\p{N}._]*+");

  private final String text;
  private int at;
  private int nesting;

  private Parser(String text) {
    this.text = text;
  }

  /**
   * The response, then the summands of the right side, each under its sign. Holding them as a list
   * lets a formula have thousands of terms while its trees stay shallow.
   */
  static List<Syntax> parse(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new InputException(
          "the formula has " + text.length() + " characters; the limit is " + MAX_LENGTH);
    }
    return new Parser(text).formula();
  }

  /** An error that shows the place in the formula. */
  public static InputException error(String formula, int place, String problem) {
    int from = Math.max(0, place - 60);
    String excerpt =
        formula.substring(from, Math.min(formula.length(), place + 40)).replaceAll("\\s", " ");
    return new InputException(
        "in the formula at character "
            + (place + 1)
            + ": "
            + problem
            + "\n  "
            + excerpt
            + "\n  "
            + " ".repeat(place - from)
            + "^");
  }

  private List<Syntax> formula() {
    if (sees("~")) {
      throw error(text, at, "expected a response before '~'");
    }
    List<Syntax> parts = new ArrayList<>(List.of(expression(0)));
    expect("~");
    do {
      String sign = sees("-") ? "-" : "+";
      int place = at;
      if (sees(sign)) {
        at++;
      }
      parts.add(node(Kind.OPERATOR, sign, place, expression(SUM + 1)));
    } while (sees("+") || sees("-"));
    if (at < text.length()) {
      throw error(
          text,
          at,
          operator().isEmpty()
              ? "unexpected '"
                  + text.charAt(at)
                  + "'; a name with spaces or signs needs `backquotes`"
              : "'" + operator() + "' must stand inside I()");
    }
    return parts;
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
          node(
              Kind.OPERATOR,
              operator,
              place,
              left,
              expression(precedence == POWER ? POWER : precedence + 1));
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
    if (sees("(")) {
      return node(Kind.PARENTHESES, "(", place, enclosed());
    } else if (sees("`") || sees("\"") || sees("'")) {
      return node(sees("`") ? Kind.NAME : Kind.STRING, quoted(), place);
    }
    String number = take(NUMBER);
    if (!number.isEmpty()) {
      if (Double.isInfinite(Double.parseDouble(number))) {
        throw error(text, place, "the number is too large");
      }
      return node(Kind.NUMBER, number, place);
    }
    String name = take(NAME);
    if (name.isEmpty()) {
      throw error(text, place, "expected a column, a number or '('");
    } else if (sees("(")) {
      if (!FUNCTIONS.contains(name)) {
        throw error(
            text,
            place,
            "unknown function '" + name + "'; there are " + String.join(", ", FUNCTIONS));
      }
      return node(Kind.CALL, name, place, enclosed());
    }
    boolean logical = name.equals("TRUE") || name.equals("FALSE");
    return node(logical ? Kind.NUMBER : name.equals(".") ? Kind.DOT : Kind.NAME, name, place);
  }

  private Syntax enclosed() {
    expect("(");
    Syntax inner = expression(0);
    expect(")");
    return inner;
  }

  private String quoted() {
    int place = at;
    char quote = text.charAt(at++);
    StringBuilder content = new StringBuilder();
    for (; at < text.length() && text.charAt(at) != quote; at++) {
      if (text.charAt(at) == '\\' && at + 1 < text.length()) {
        at++;
      }
      content.append(text.charAt(at));
    }
    if (at++ == text.length()) {
      throw error(text, place, "this quote is not closed");
    }
    return content.toString();
  }

  private Syntax node(Kind kind, String word, int place, Syntax... arguments) {
    Syntax node = new Syntax(kind, word, place, List.of(arguments));
    checkNesting(node.depth, place);
    return node;
  }

  private void checkNesting(int depth, int place) {
    if (depth > MAX_NESTING) {
      throw error(
          text,
          place,
          "operations are nested more than " + MAX_NESTING + " deep, which is the limit");
    }
  }

  /** The binary operator that comes next, or "". */
  private String operator() {
    skipSpace();
    for (int end = Math.min(at + 2, text.length()); end > at; end--) {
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
    if (!sees(token)) {
      throw error(text, at, "expected '" + token + "'");
    }
    at++;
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
