package io.subglm.export.sql;

import io.subglm.formula.function.Call;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.syntax.Syntax;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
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
        return dividesSafely(call)
            ? argument(call, "e1").map(x -> "(" + x + " / " + argument(call, "e2").exact + ")")
            : ratio(argument(call, "e1"), argument(call, "e2"));
      case "^":
        return power(call);
      case "%%":
        return settled(
            modulo(argument(call, "e1").finite, argument(call, "e2").exact), argument(call, "e2"));
      case "%/%":
        return quotient(call);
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
        return numeric(call).map(this::truncated);
      case "hash":
        throw Translator.refusal(node);
      default:
        return DateSql.FUNCTIONS.contains(node.text)
            ? Quantity.of(sql.dates.of(node, call))
            : ofNumber(node, call, argument(call, "x"));
    }
  }

  private Quantity ofNumber(Syntax node, Call call, Quantity x) {
    switch (node.text) {
      case "log":
        return call.has("base") ? logarithmToBase(x, call) : logarithm(NumberSql::natural, x);
      case "log2":
        return logarithm(y -> sql.math.logarithm(2, y), x);
      case "log10":
        return logarithm(y -> sql.math.logarithm(10, y), x);
      case "log1p":
        return logarithm(NumberSql::natural, x.map(y -> "(1E0 + " + y + ")"))
            .map(plain -> nearZero(x.exact, "-", plain));
      case "exp":
        return boundedBelow(sql.math.exp(x.exact));
      case "expm1":
        return boundedBelow(expm1(x.exact, sql.math));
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
        return x.map(y -> sql.math.wholeOfAny("FLOOR", y));
      case "ceiling":
        return x.map(y -> sql.math.wholeOfAny("CEIL", y));
      case "trunc":
        return x.map(this::truncated);
      case "round":
        return x.map(y -> sql.dialect.with(y, z -> nearest(z, (int) call.number("digits", 0))));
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

  private Quantity boundedBelow(String exact) {
    return new Quantity(exact, "NULLIF(" + exact + ", " + sql.math.infinity(1) + ")");
  }

  private Quantity unbounded(String exact) {
    return new Quantity(exact, Cases.only("ABS(" + exact + ") < " + sql.math.infinity(1), exact));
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

  private static boolean dividesSafely(Call call) {
    double divisor = call.get("e2").isConstant() ? call.number("e2", 0) : 0;
    return divisor != 0 && Double.isFinite(divisor);
  }

  private Quantity ratio(Quantity x, Quantity y) {
    String divisor = " / NULLIF(" + y.exact + ", 0E0))";
    String byZero =
        new Cases()
            .when(x.exact + " > 0", sql.math.infinity(1))
            .when(x.exact + " < 0", sql.math.infinity(-1))
            .end();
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
    String real = x.exact + " >= 0 OR " + y.exact + " = " + sql.math.wholeOfAny("FLOOR", y.finite);
    return unbounded(
        new Cases()
            .when(y.exact + " = 0", sql.dialect.literal(1))
            .when(pole, sql.math.infinity(1))
            .when(real, sql.math.power(x.exact, y.exact))
            .end());
  }

  /** With the sign of y, as in R. */
  private String modulo(String x, String y) {
    return sql.dialect.with(
        List.of(sql.math.remainder(x, "NULLIF(" + y + ", 0E0)"), y),
        given -> {
          String rest = given.get(0);
          return new Cases()
              .when(rest + " * SIGN(" + given.get(1) + ") < 0", rest + " + " + given.get(1))
              .otherwise(rest);
        });
  }

  private Quantity quotient(Call call) {
    Quantity x = argument(call, "e1");
    Quantity y = argument(call, "e2");
    String whole =
        sql.math.wholeOfAny(
            "FLOOR",
            "("
                + x.finite
                + " - "
                + modulo(x.finite, y.finite)
                + ") / NULLIF("
                + y.finite
                + ", 0E0) + 0.5E0");
    // With a zero or an infinity it is the ratio itself.
    return dividesSafely(call) && !x.mayBeInfinite()
        ? Quantity.of(whole)
        : new Quantity(
            "COALESCE(" + whole + ", " + ratio(x, y).exact + ")",
            "COALESCE(" + whole + ", " + ratio(x, y).finite + ")");
  }

  private static String natural(String positive) {
    return "LN(" + positive + ")";
  }

  private Quantity logarithm(UnaryOperator<String> function, Quantity x) {
    UnaryOperator<String> ofPositive = y -> function.apply(Cases.only(y + " > 0", y));
    return new Quantity(
        new Cases()
            .when(x.exact + " = 0", sql.math.infinity(-1))
            .otherwise(ofPositive.apply(x.exact)),
        ofPositive.apply(x.finite));
  }

  private Quantity logarithmToBase(Quantity x, Call call) {
    double base = call.get("base").isConstant() ? call.number("base", 0) : Double.NaN;
    return base == 2 || base == 10
        ? logarithm(y -> sql.math.logarithm((int) base, y), x)
        : ratio(
            logarithm(NumberSql::natural, x),
            logarithm(NumberSql::natural, argument(call, "base")));
  }

  /** For an x above −1. */
  static String log1p(String x) {
    return nearZero(x, "-", "LN(1E0 + " + x + ")");
  }

  static String expm1(String x, MathSql math) {
    return nearZero(x, "+", math.exp(x) + " - 1E0");
  }

  private static String nearZero(String x, String sign, String elsewhere) {
    return new Cases()
        .when("ABS(" + x + ") < " + SMALL, x + " * (1E0 " + sign + " " + x + " / 2E0)")
        .otherwise(elsewhere);
  }

  private String truncated(String x) {
    return "(SIGN(" + x + ") * " + sql.math.wholeOfAny("FLOOR", "ABS(" + x + ")") + ")";
  }

  /**
   * R's round: the nearer of the two candidates, and of equals the even. SQL's rounds halves up.
   */
  private String nearest(String x, int digits) {
    if (digits == 0
        && sql.dialect
            == SqlDialect
                .HIVE) { // Its own is shorter, and Spark is slow to parse long expressions.
      return "BROUND(" + x + ")";
    }
    String power = sql.dialect.literal(Math.pow(10, Math.abs(digits)));
    String units = digits == 0 ? x : x + (digits > 0 ? " * " : " / ") + power;
    String back = digits == 0 ? "" : (digits > 0 ? " / " : " * ") + power;
    String floor = sql.math.whole("FLOOR", units);
    String below = floor + back;
    String above = sql.math.whole("CEIL", units) + back;
    String excess = "(" + x + " - " + below + ") - (" + above + " - " + x + ")";
    return new Cases()
        .when("ABS(" + units + ") >= 1E15", x)
        .when(
            excess + " < 0 OR " + excess + " = 0 AND " + sql.math.cycle(floor, "2E0") + " = 0",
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
          sql.dialect.match(
              "TRIM(" + sql.texts.text(written) + ")",
              "^([-+]?(?:[0-9]+[.]?[0-9]*|[.][0-9]+)(?:[eE][-+]?[0-9]+)?)$",
              1);
      return Quantity.of(
          "COALESCE("
              + sql.dialect.toNumber(digits)
              + ", "
              + sql.dates.daysOf("TRIM(" + sql.texts.text(written) + ")", true)
              + ")");
    }
    Map<String, String> codes = new LinkedHashMap<>();
    call.levelsOf(x)
        .orElseThrow()
        .forEach(level -> codes.put(level, sql.dialect.literal(codes.size() + 1)));
    return Quantity.of(sql.texts.select(written, codes, Translator.NULL));
  }
}
