package io.subglm.formula.library;

import io.subglm.formula.column.DateText;
import io.subglm.formula.column.Expression;
import io.subglm.formula.function.Call;
import io.subglm.formula.function.Definition;
import io.subglm.formula.function.Takes;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** R's arithmetic and mathematical functions. A smooth one comes with its derivative. */
final class Arithmetic {
  private static final double LN_2 = Math.log(2);
  private static final double LN_10 = Math.log(10);

  /** Ten to a larger power is beyond a double. */
  private static final int MOST_DIGITS = 308;

  /** A double holds 15 digits, so rounding to more than these changes nothing. */
  private static final double ALL_DIGITS = 1e15;

  static final List<Definition> DEFINITIONS =
      List.of(
          new Definition("I", call -> call.get("x")).needs("x", Takes.ANYTHING),
          new Definition("+", Arithmetic::plus)
              .needs("e1", Takes.NUMBERS)
              .takes("e2", Takes.NUMBERS),
          new Definition("-", Arithmetic::minus)
              .needs("e1", Takes.VALUES)
              .takes("e2", Takes.VALUES),
          operator("*", (x, y) -> x * y, (x, y) -> y, (x, y) -> x),
          operator("/", (x, y) -> x / y, (x, y) -> 1 / y, (x, y) -> -x / y / y),
          operator(
              "^",
              Arithmetic::power,
              (x, y) -> y * Math.pow(x, y - 1),
              (x, y) -> Math.pow(x, y) * Math.log(x)),
          operator("%%", Arithmetic::modulo, (x, y) -> 1, (x, y) -> -quotient(x, y)),
          operator("%/%", Arithmetic::quotient, (x, y) -> 0, (x, y) -> 0),
          new Definition("log", Arithmetic::log)
              .needs("x", Takes.NUMBERS)
              .takes("base", Takes.NUMBERS),
          smooth("log1p", Math::log1p, x -> 1 / (1 + x)),
          smooth("log2", Arithmetic::log2, x -> 1 / (x * LN_2)),
          smooth("log10", Math::log10, x -> 1 / (x * LN_10)),
          smooth("exp", Math::exp, Math::exp),
          smooth("expm1", Math::expm1, Math::exp),
          smooth("sqrt", Math::sqrt, x -> 0.5 / Math.sqrt(x)),
          smooth("abs", Math::abs, Math::signum),
          smooth("sin", Math::sin, Math::cos),
          smooth("cos", Math::cos, x -> -Math.sin(x)),
          step("sign", Math::signum),
          step("floor", Math::floor),
          step("ceiling", Math::ceil),
          step("trunc", Arithmetic::truncate),
          new Definition("round", Arithmetic::round)
              .needs("x", Takes.NUMBERS)
              .takes("digits", Takes.ONE_NUMBER),
          extreme("pmin", Math::min),
          extreme("pmax", Math::max));

  private Arithmetic() {}

  private static Definition operator(
      String name,
      DoubleBinaryOperator function,
      DoubleBinaryOperator byLeft,
      DoubleBinaryOperator byRight) {
    return new Definition(
            name, call -> zip(call.get("e1"), call.get("e2"), function, byLeft, byRight))
        .needs("e1", Takes.NUMBERS)
        .needs("e2", Takes.NUMBERS);
  }

  private static Definition smooth(
      String name, DoubleUnaryOperator function, DoubleUnaryOperator derivative) {
    return new Definition(name, call -> map(call.get("x"), function, derivative))
        .needs("x", Takes.NUMBERS);
  }

  private static Definition step(String name, DoubleUnaryOperator function) {
    return new Definition(
            name, call -> Value.of(Type.NUMBER, call.get("x").numbers().map(function)))
        .needs("x", Takes.NUMBERS);
  }

  private static Definition extreme(String name, DoubleBinaryOperator pick) {
    return new Definition(name, call -> extremeOf(call, pick))
        .needs(Definition.DOTS, Takes.NUMBERS)
        .takes("na.rm", Takes.FLAG);
  }

  /** f(x), with its slope by the chain rule. */
  static Value map(Value x, DoubleUnaryOperator function, DoubleUnaryOperator derivative) {
    return Value.of(Type.NUMBER, x.numbers().map(function))
        .withSlope(column -> chain(x.numbers().map(derivative), x.slope(column)));
  }

  /** f(x, y), with its slope from its two partial derivatives. */
  private static Value zip(
      Value x,
      Value y,
      DoubleBinaryOperator function,
      DoubleBinaryOperator byX,
      DoubleBinaryOperator byY) {
    return Value.of(Type.NUMBER, x.numbers().zip(y.numbers(), function))
        .withSlope(
            column ->
                chain(x.numbers().zip(y.numbers(), byX), x.slope(column))
                    .zip(chain(x.numbers().zip(y.numbers(), byY), y.slope(column)), Double::sum));
  }

  /** What does not move adds nothing, even where the outer derivative does not exist. */
  private static Expression chain(Expression outer, Expression inner) {
    return outer.zip(inner, (derivative, slope) -> slope == 0 ? 0 : derivative * slope);
  }

  private static Value plus(Call call) {
    Value left = call.get("e1");
    if (!call.has("e2")) {
      return left.as(Type.NUMBER);
    }
    Value right = call.get("e2");
    if (left.type == Type.DATE && right.type == Type.DATE) {
      throw call.error("two dates cannot be added");
    }
    Value sum = zip(left, right, Double::sum, (x, y) -> 1, (x, y) -> 1);
    return left.type == Type.DATE || right.type == Type.DATE ? sum.as(Type.DATE) : sum;
  }

  private static Value minus(Call call) {
    if (!call.has("e2")) {
      return map(numeric(call, "e1", false), x -> 0 - x, x -> -1);
    }
    // The dates of Parquet and ORC come as text, so text beside a date or a text is taken for one.
    boolean dates =
        Stream.of(call.get("e1"), call.get("e2"))
            .allMatch(side -> side.type == Type.DATE || side.type == Type.TEXT);
    Value left = numeric(call, "e1", dates);
    Value difference =
        zip(left, numeric(call, "e2", dates), (x, y) -> x - y, (x, y) -> 1, (x, y) -> -1);
    return left.type == Type.DATE && !dates ? difference.as(Type.DATE) : difference;
  }

  private static Value numeric(Call call, String parameter, boolean date) {
    Value value = call.get(parameter);
    if (date) {
      return Dates.implied(call, parameter, DateText::onlyIsoDays);
    } else if (!value.type.isNumeric()) {
      throw call.error(
          parameter,
          call.syntax(parameter) + " is " + value.type.words() + ", where a number is needed");
    }
    return value;
  }

  private static Value log(Call call) {
    if (!call.has("base")) {
      return map(call.get("x"), Math::log, x -> 1 / x);
    }
    return zip(
        call.get("x"),
        call.get("base"),
        Arithmetic::logarithm,
        (x, base) -> 1 / (x * Math.log(base)),
        (x, base) -> -logarithm(x, base) / (base * Math.log(base)));
  }

  /** As in R, and unlike in Java, −∞ has no more roots than other negative numbers. */
  private static double power(double x, double y) {
    return x < 0 && y != Math.rint(y) ? Double.NaN : Math.pow(x, y);
  }

  /** The powers of 10 and of 2 give whole numbers, as floor(log(x, 10)) needs. */
  private static double logarithm(double x, double base) {
    if (base == 10) {
      return Math.log10(x);
    }
    return base == 2 ? log2(x) : Math.log(x) / Math.log(base);
  }

  private static double log2(double x) {
    int exponent = Math.getExponent(x);
    return Double.isFinite(x) && x == Math.scalb(1.0, exponent) ? exponent : Math.log(x) / LN_2;
  }

  static double truncate(double x) {
    return x < 0 ? Math.ceil(x) : Math.floor(x);
  }

  /** The remainder with the sign of y. */
  private static double modulo(double x, double y) {
    // Java's remainder of doubles is many times slower than that of ints.
    double rest = (int) x == x && (int) y == y && y != 0 ? (int) x % (int) y : x % y;
    return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest;
  }

  /** The whole q for which q y + x %% y is x. */
  private static double quotient(double x, double y) {
    double ratio = x / y;
    // Only a ratio that was rounded to a whole number can lie on the wrong side of it.
    return Double.isFinite(ratio) && ratio == Math.rint(ratio) && Double.isFinite(y)
        ? Math.rint((x - modulo(x, y)) / y)
        : Math.floor(ratio);
  }

  private static Value round(Call call) {
    int digits = call.whole("digits", 0, -MOST_DIGITS, MOST_DIGITS);
    double power = Math.pow(10, Math.abs(digits));
    DoubleUnaryOperator rounding =
        digits == 0 ? Math::rint : x -> Math.copySign(round(Math.abs(x), power, digits > 0), x);
    return Value.of(Type.NUMBER, call.get("x").numbers().map(rounding));
  }

  /** As R's ?Round has it: the nearer of the two candidates as doubles, and of equals the even. */
  private static double round(double x, double power, boolean afterPoint) {
    double units = afterPoint ? x * power : x / power;
    if (!(units < ALL_DIGITS)) {
      return x;
    }
    double below = afterPoint ? Math.floor(units) / power : Math.floor(units) * power;
    double above = afterPoint ? Math.ceil(units) / power : Math.ceil(units) * power;
    boolean even = ((long) units & 1) == 0;
    return x - below < above - x || (x - below == above - x && even) ? below : above;
  }

  private static Value extremeOf(Call call, DoubleBinaryOperator pick) {
    DoubleBinaryOperator ofPresent =
        (x, y) -> pick.applyAsDouble(Double.isNaN(x) ? y : x, Double.isNaN(y) ? x : y);
    DoubleBinaryOperator chosen = call.flag("na.rm", false) ? ofPresent : pick;
    // At a tie, as at the corner of abs(), the slope is the mean of those on both sides.
    DoubleBinaryOperator shareOfFirst =
        (x, y) -> x == y ? 0.5 : chosen.applyAsDouble(x, y) == x ? 1 : 0;
    Value result = call.dots().get(0);
    for (Value next : call.dots().subList(1, call.dots().size())) {
      result =
          zip(result, next, chosen, shareOfFirst, (x, y) -> 1 - shareOfFirst.applyAsDouble(x, y));
    }
    return result.as(call.dots().get(0).type == Type.DATE ? Type.DATE : Type.NUMBER);
  }
}
