package io.subglm.formula.library;

import io.subglm.formula.basis.Intervals;
import io.subglm.formula.column.Expression;
import io.subglm.formula.column.LevelOrder;
import io.subglm.formula.column.TextOperations;
import io.subglm.formula.function.Call;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Quantiles;
import io.subglm.formula.syntax.Limits;
import io.subglm.formula.syntax.RNumbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** R's cut(): the interval that a number lies in, as a factor. */
final class Cut {
  /** R's ?cut: for a count of intervals, the outer limits move out by 0.1% of the range. */
  private static final int MARGINS_IN_RANGE = 1000;

  /** R's ?cut: labels have 3 digits, or as many up to 12 as tell the breaks apart. */
  private static final int DIGITS = 3;

  private static final int MOST_DIGITS = 12;

  /** R formats no number with more. */
  private static final int MOST_ASKED_DIGITS = 22;

  private final double[] breaks;
  private final boolean right;
  private final boolean closed;

  private Cut(double[] breaks, boolean right, boolean closed) {
    this.breaks = breaks;
    this.right = right;
    this.closed = closed;
  }

  static Value of(Call call) {
    if (call.get("x").type == Type.DATE) {
      throw call.error("x", "cut() of a date is not offered; put it in as.numeric()");
    } else if (call.get("breaks").length() == 1) {
      int count = call.whole("breaks", 0, 2, Limits.COEFFICIENTS);
      return call.learn(
          "x", new Quantiles(), range -> Map.of("breaks", even(range[0], range[1], count)));
    }
    double[] breaks =
        Arrays.stream(call.get("breaks").elements())
            .filter(at -> !Double.isNaN(at))
            .map(at -> at + 0.0)
            .sorted()
            .toArray();
    if (breaks.length < 2 || Arrays.stream(breaks).distinct().count() < breaks.length) {
      throw call.error(
          "breaks", "the breaks must be two or more different numbers, none of them twice");
    }
    Cut cut = new Cut(breaks, call.flag("right", true), call.flag("include.lowest", false));
    Expression intervals = call.get("x").numbers().map(cut::intervalOf);
    if (call.has("labels") && isFalse(call.get("labels"))) {
      return Value.of(Type.NUMBER, intervals.map(interval -> interval + 1)).partial();
    }
    List<String> labels =
        call.has("labels")
            ? Factors.labels(call, breaks.length - 1, false)
            : cut.labels(call.whole("dig.lab", DIGITS, 1, MOST_ASKED_DIGITS));
    return Value.factor(TextOperations.indexed(intervals, labels), LevelOrder.of(labels)).partial();
  }

  private static boolean isFalse(Value value) {
    return value.type == Type.LOGICAL && Arrays.equals(value.elements(), new double[] {0});
  }

  private static double[] even(double least, double greatest, int count) {
    if (least == greatest) {
      double margin = (least == 0 ? 1 : Math.abs(least)) / MARGINS_IN_RANGE;
      return ConstantVectors.evenlySpaced(least - margin, greatest + margin, count + 1);
    }
    double[] breaks = ConstantVectors.evenlySpaced(least, greatest, count + 1);
    breaks[0] -= (greatest - least) / MARGINS_IN_RANGE;
    breaks[count] += (greatest - least) / MARGINS_IN_RANGE;
    return breaks;
  }

  /** Counted from zero; NaN outside all of them. */
  private double intervalOf(double x) {
    int last = breaks.length - 2;
    int interval = Intervals.atMost(breaks, x) - 1;
    if (right && interval >= 0 && breaks[interval] == x) {
      interval--;
    }
    if (interval >= 0 && interval <= last) {
      return interval;
    }
    boolean onOpenEnd = x == breaks[right ? 0 : last + 1];
    return closed && onOpenEnd ? Math.max(0, Math.min(interval, last)) : Double.NaN;
  }

  private List<String> labels(int leastDigits) {
    for (int digits = leastDigits; digits <= Math.max(leastDigits, MOST_DIGITS); digits++) {
      List<String> ends = written(digits);
      if (new HashSet<>(ends).size() == ends.size()) {
        return each(k -> label(k, ends));
      }
    }
    return each(k -> "Range_" + (k + 1));
  }

  private List<String> each(IntFunction<String> label) {
    return IntStream.range(0, breaks.length - 1).mapToObj(label).collect(Collectors.toList());
  }

  private List<String> written(int digits) {
    List<String> ends =
        Arrays.stream(breaks)
            .mapToObj(at -> RNumbers.general(at, digits))
            .collect(Collectors.toCollection(ArrayList::new));
    // R pads Inf to the width of −Inf where there are both.
    if (ends.contains("-Inf")) {
      ends.replaceAll(end -> end.equals("Inf") ? " Inf" : end);
    }
    return ends;
  }

  private String label(int interval, List<String> ends) {
    boolean fromIncluded = !right || (closed && interval == 0);
    boolean toIncluded = right || (closed && interval == breaks.length - 2);
    return (fromIncluded ? "[" : "(")
        + ends.get(interval)
        + ","
        + ends.get(interval + 1)
        + (toIncluded ? "]" : ")");
  }
}
