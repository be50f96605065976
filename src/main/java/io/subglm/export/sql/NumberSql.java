package io.subglm.export.sql;

import io.subglm.formula.function.Call;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.syntax.Syntax;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * The functions that give numbers. Each argument is guarded, since engines fail on LN(0) or 1/0.
 */
final class NumberSql {
  /** Below this, two terms of a series beat the rounding in 1 + x; both err by about 1e-11 here. */
  private static final String SMALL = "1E-5";

  private final Translator sql;

  NumberSql(Translator sql) {
    this.sql = sql;
  }

  Quantity of(Syntax node, Call call) {
    switch (node.text) {
      case "+":
      case "-":
      case "*":
        return arithmetic(node.text, call);
      case "/":
        return ratio(argument(call, "e1"), argument(call, "e2"));
      case "^":
        return power(call);
      case "%%":
        return Quantity.of(modulo(argument(call, "e1").finite, argument(call, "e2").finite));
      case "%/%":
        return Quantity.of(quotient(argument(call, "e1").finite, argument(call, "e2").finite));
      case "pmin":
        return extreme("LEAST", call);
      case "pmax":
        return extreme("GREATEST", call);
      case "ifelse":
        return choice(
            sql.logic.truth(call.syntax("test")), argument(call, "yes"), argument(call, "no"));
      case "cut":
        return Quantity.of(
            sql.texts.intervals(call, interval -> sql.dialect.literal(interval + 1)));
      case "nchar":
        return Quantity.of(
            sql.dialect.toNumber("CHAR_LENGTH(" + sql.texts.text(call.syntax("x")) + ")"));
      case "as.numeric":
        return numeric(call);
      case "as.integer":
        return rounded(numeric(call), this::truncated);
      default:
        return DateSql.FUNCTIONS.contains(node.text)
            ? Quantity.of(sql.dates.of(node, call))
            : ofNumber(node, call, argument(call, "x"));
    }
  }

  private Quantity ofNumber(Syntax node, Call call, Quantity x) {
    switch (node.text) {
      case "log":
        return call.has("base") ? logarithmToBase(x, call) : logarithm("LN", x);
      case "log2":
        return logarithm("LOG2", x);
      case "log10":
        return logarithm("LOG10", x);
      case "log1p":
        return logarithm("LN", x.map(y -> "(1E0 + " + y + ")"))
            .map(plain -> nearZero(x.exact, "-", plain));
      case "exp":
        return settled("EXP(" + x.exact + ")", x);
      case "expm1":
        return settled(expm1(x.exact), x);
      case "sqrt":
        return x.map(y -> "SQRT(" + Cases.only(y + " >= 0", y) + ")");
      case "abs":
        return x.map(y -> "ABS(" + y + ")");
      case "sin":
      case "cos":
        return Quantity.of(node.text.toUpperCase(Locale.ROOT) + "(" + x.finite + ")");
      case "sign":
        return Quantity.of(sql.dialect.toNumber("SIGN(" + x.exact + ")"));
      case "floor":
        return rounded(x, y -> sql.dialect.whole("FLOOR", y));
      case "ceiling":
        return rounded(x, y -> sql.dialect.whole("CEIL", y));
      case "trunc":
        return rounded(x, this::truncated);
      case "round":
        return x.map(y -> nearest(y, (int) call.number("digits", 0)));
      case "scale":
        return x.map(
            y ->
                "(("
                    + y
                    + " - "
                    + given(call, "center", 0)
                    + ") / "
                    + given(call, "scale", 1)
                    + ")");
      default:
        throw Translator.refusal(node);
    }
  }

  private Quantity argument(Call call, String parameter) {
    return sql.number(call.syntax(parameter));
  }

  /** A learnt scale() has numbers, or FALSE for no change. */
  private String given(Call call, String parameter, double neutral) {
    return sql.dialect.literal(
        call.get(parameter).type == Type.LOGICAL ? neutral : call.number(parameter, neutral));
  }

  private String infinity(int sign) {
    return sql.dialect.literal(sign * Double.POSITIVE_INFINITY);
  }

  /** In SQL, NaN equals itself. */
  private String withoutNaN(String x) {
    return "NULLIF(" + x + ", " + sql.dialect.toNumber("'NaN'") + ")";
  }

  /** A result that is finite if the operands are, and may be either if they are not. */
  private Quantity settled(String exact, Quantity... operands) {
    return Arrays.stream(operands).anyMatch(Quantity::mayBeInfinite)
        ? unbounded(exact)
        : Quantity.of(exact);
  }

  private Quantity unbounded(String exact) {
    return new Quantity(exact, Cases.only("ABS(" + exact + ") < " + infinity(1), exact));
  }

  private Quantity arithmetic(String operator, Call call) {
    if (!call.has("e2")) {
      return argument(call, "e1").map(x -> "(0E0 " + operator + " " + x + ")");
    }
    Quantity x = operand(call.syntax("e1"));
    Quantity y = operand(call.syntax("e2"));
    String finite = "(" + x.finite + " " + operator + " " + y.finite + ")";
    return x.mayBeInfinite() || y.mayBeInfinite()
        ? new Quantity(withoutNaN(x.exact + " " + operator + " " + y.exact), finite)
        : Quantity.of(finite);
  }

  /** Text in a difference is a date. */
  private Quantity operand(Syntax node) {
    return sql.valueOf(node).type.isTextual()
        ? Quantity.of(sql.dates.days(node, true))
        : sql.number(node);
  }

  private Quantity ratio(Quantity x, Quantity y) {
    if (y.exact.matches("-?[0-9.]*[1-9][0-9.]*E-?\\d+")) {
      return x.map(top -> "(" + top + " / " + y.exact + ")");
    }
    String divisor = " / NULLIF(" + y.exact + ", 0E0))";
    String byZero =
        new Cases().when(x.exact + " > 0", infinity(1)).when(x.exact + " < 0", infinity(-1)).end();
    return new Quantity(
        new Cases().when(y.exact + " = 0", byZero).otherwise(withoutNaN("(" + x.exact + divisor)),
        "(" + x.finite + divisor);
  }

  private Quantity power(Call call) {
    Quantity x = argument(call, "e1");
    Quantity y = argument(call, "e2");
    double exponent = call.get("e2").isConstant() ? call.number("e2", 0) : Double.NaN;
    if (exponent > 0 && Double.isFinite(exponent)) {
      return x.map(
          base ->
              "POWER("
                  + (exponent % 1 == 0 ? base : Cases.only(base + " >= 0", base))
                  + ", "
                  + y.exact
                  + ")");
    }
    String pole = x.exact + " = 0 AND " + y.exact + " < 0";
    String real = x.exact + " >= 0 OR " + y.exact + " = FLOOR(" + y.finite + ")";
    return unbounded(
        new Cases()
            .when(pole, infinity(1))
            .when(real, "POWER(" + x.exact + ", " + y.exact + ")")
            .end());
  }

  /** With the sign of y, as in R. */
  String modulo(String x, String y) {
    String rest = sql.dialect.remainder(x, "NULLIF(" + y + ", 0E0)");
    return new Cases().when(rest + " * SIGN(" + y + ") < 0", rest + " + " + y).otherwise(rest);
  }

  private String quotient(String x, String y) {
    return sql.dialect.whole(
        "FLOOR", "(" + x + " - " + modulo(x, y) + ") / NULLIF(" + y + ", 0E0) + 0.5E0");
  }

  private Quantity logarithm(String function, Quantity x) {
    UnaryOperator<String> ofPositive = y -> function + "(" + Cases.only(y + " > 0", y) + ")";
    return new Quantity(
        new Cases().when(x.exact + " = 0", infinity(-1)).otherwise(ofPositive.apply(x.exact)),
        ofPositive.apply(x.finite));
  }

  private Quantity logarithmToBase(Quantity x, Call call) {
    double base = call.get("base").isConstant() ? call.number("base", 0) : Double.NaN;
    return base == 2 || base == 10
        ? logarithm("LOG" + (int) base, x)
        : ratio(logarithm("LN", x), logarithm("LN", argument(call, "base")));
  }

  static String expm1(String x) {
    return nearZero(x, "+", "EXP(" + x + ") - 1E0");
  }

  private static String nearZero(String x, String sign, String elsewhere) {
    return new Cases()
        .when("ABS(" + x + ") < " + SMALL, x + " * (1E0 " + sign + " " + x + " / 2E0)")
        .otherwise(elsewhere);
  }

  /** Hive's integers cannot be infinite, so such a number goes round the function. */
  private Quantity rounded(Quantity x, UnaryOperator<String> function) {
    String finite = function.apply(x.finite);
    return x.mayBeInfinite()
        ? new Quantity("COALESCE(" + finite + ", " + x.exact + ")", finite)
        : Quantity.of(finite);
  }

  private String truncated(String x) {
    return "(SIGN(" + x + ") * " + sql.dialect.whole("FLOOR", "ABS(" + x + ")") + ")";
  }

  /**
   * R's round: the nearer of the two candidates, and of equals the even. SQL's rounds halves up.
   */
  private String nearest(String x, int digits) {
    String power = sql.dialect.literal(Math.pow(10, Math.abs(digits)));
    String units = digits == 0 ? x : x + (digits > 0 ? " * " : " / ") + power;
    String back = digits == 0 ? "" : (digits > 0 ? " / " : " * ") + power;
    String floor = sql.dialect.whole("FLOOR", units);
    String below = floor + back;
    String above = sql.dialect.whole("CEIL", units) + back;
    String excess = "(" + x + " - " + below + ") - (" + above + " - " + x + ")";
    return new Cases()
        .when("ABS(" + units + ") >= 1E15", x)
        .when(
            excess
                + " < 0 OR "
                + excess
                + " = 0 AND "
                + sql.dialect.remainder(floor, "2E0")
                + " = 0",
            below)
        .otherwise(above);
  }

  /** Engines differ on whether LEAST passes over NULL, so it never sees one. */
  private Quantity extreme(String function, Call call) {
    Quantity[] all = call.syntaxOfDots().stream().map(sql::number).toArray(Quantity[]::new);
    if (all.length == 1) {
      return all[0];
    }
    String listed = Arrays.stream(all).map(x -> x.exact).collect(Collectors.joining(", "));
    if (call.flag("na.rm", false)) {
      return settled(
          Arrays.stream(all)
              .map(x -> "COALESCE(" + x.exact + ", " + listed + ")")
              .collect(Collectors.joining(", ", function + "(", ")")),
          all);
    }
    String present =
        Arrays.stream(all).map(x -> x.exact + " IS NOT NULL").collect(Collectors.joining(" AND "));
    return settled(Cases.only(present, function + "(" + listed + ")"), all);
  }

  private static Quantity choice(String test, Quantity yes, Quantity no) {
    return new Quantity(
        Cases.either(test, yes.exact, no.exact), Cases.either(test, yes.finite, no.finite));
  }

  private Quantity numeric(Call call) {
    Value x = call.get("x");
    Syntax written = call.syntax("x");
    if (x.type.isNumeric()) {
      return sql.number(written);
    } else if (x.type == Type.TEXT) {
      String digits =
          sql.dates.match(
              "TRIM(" + sql.texts.text(written) + ")",
              "^([-+]?(?:[0-9]+[.]?[0-9]*|[.][0-9]+)(?:[eE][-+]?[0-9]+)?)$",
              1);
      return Quantity.of(
          "COALESCE(" + sql.dialect.toNumber(digits) + ", " + sql.dates.days(written, true) + ")");
    }
    Map<String, String> codes = new LinkedHashMap<>();
    call.levelsOf(x)
        .orElseThrow()
        .forEach(level -> codes.put(level, sql.dialect.literal(codes.size() + 1)));
    return Quantity.of(sql.texts.select(written, codes, Translator.NULL));
  }
}
