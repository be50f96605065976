package io.subglm.formula.library;

import io.subglm.formula.function.Call;
import io.subglm.formula.function.Definition;
import io.subglm.formula.function.Takes;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.syntax.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** The functions that make the constant vectors and lists which other functions take. */
final class ConstantVectors {
  /** R's ?seq: an end that rounding has missed by this share of a step counts as reached. */
  private static final double FUZZ = 1e-10;

  static final List<Definition> DEFINITIONS =
      List.of(
          new Definition("c", ConstantVectors::concatenate).takes(Definition.DOTS, Takes.VECTOR),
          new Definition(":", ConstantVectors::sequence)
              .needs("from", Takes.ONE_NUMBER)
              .needs("to", Takes.ONE_NUMBER),
          new Definition("seq", ConstantVectors::sequence)
              .takes("from", Takes.ONE_NUMBER)
              .takes("to", Takes.ONE_NUMBER)
              .takes("by", Takes.ONE_NUMBER)
              .takes("length.out", Takes.ONE_NUMBER),
          new Definition("list", ConstantVectors::list)
              .takes(Definition.DOTS, Takes.NUMBER_VECTOR));

  private ConstantVectors() {}

  /** So many numbers at equal steps, of which the first and the last are given. */
  static double[] evenlySpaced(double from, double to, int length) {
    double step = (to - from) / (length - 1);
    double[] numbers = new double[length];
    Arrays.setAll(numbers, i -> i == length - 1 ? to : from + i * step);
    if (length > 0) {
      numbers[0] = from;
    }
    return numbers;
  }

  private static Value concatenate(Call call) {
    List<Value> parts = call.dots();
    if (parts.isEmpty()) {
      return Value.NULL;
    }
    checkLength(call, parts.stream().mapToDouble(Value::length).sum());
    if (parts.stream().anyMatch(part -> part.type == Type.TEXT)) {
      return texts(parts);
    }
    Type type = parts.get(0).type == Type.DATE ? Type.DATE : Type.NUMBER;
    return Value.constant(
        parts.stream().allMatch(part -> part.type == Type.LOGICAL) ? Type.LOGICAL : type,
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.elements())).toArray());
  }

  private static Value texts(List<Value> parts) {
    List<String> labels = new ArrayList<>();
    DoubleStream.Builder indexes = DoubleStream.builder();
    for (Value part : parts) {
      int next = labels.size();
      for (double element : part.elements()) {
        indexes.add(Double.isNaN(element) ? Double.NaN : next++);
      }
      labels.addAll(part.presentTexts());
    }
    return Value.constantText(labels, indexes.build().toArray());
  }

  private static Value sequence(Call call) {
    for (String parameter : List.of("from", "to", "by")) {
      call.finite(parameter);
    }
    if (call.has("length.out")) {
      return Value.constant(Type.NUMBER, ofLength(call));
    }
    // seq(5) is 1:5.
    boolean endOnly = !call.has("to") && !call.has("by");
    double from = endOnly ? 1 : call.number("from", 1);
    double to = call.number(endOnly ? "from" : "to", 1);
    double by = call.number("by", from <= to ? 1 : -1);
    double steps = from == to ? 0 : (to - from) / by;
    if (steps < 0 || by == 0) {
      throw call.error("by", "steps of this size do not lead from 'from' to 'to'");
    }
    checkLength(call, Math.floor(steps + FUZZ) + 1);
    double[] numbers = new double[(int) (steps + FUZZ) + 1];
    Arrays.setAll(numbers, i -> by > 0 ? Math.min(from + i * by, to) : Math.max(from + i * by, to));
    return Value.constant(Type.NUMBER, numbers);
  }

  private static double[] ofLength(Call call) {
    int length = call.whole("length.out", 0, 0, Limits.VECTOR_LENGTH);
    if (call.has("from") && call.has("to")) {
      if (call.has("by")) {
        throw call.error("seq() takes at most three of from, to, by and length.out");
      }
      return evenlySpaced(call.number("from", 1), call.number("to", 1), length);
    }
    double by = call.number("by", 1);
    double[] numbers = new double[length];
    Arrays.setAll(
        numbers,
        i ->
            call.has("to")
                ? call.number("to", 1) - (length - 1 - i) * by
                : call.number("from", 1) + i * by);
    return numbers;
  }

  private static void checkLength(Call call, double length) {
    if (!(length <= Limits.VECTOR_LENGTH)) {
      throw call.error(
          "the vector has more than " + Limits.VECTOR_LENGTH + " elements, which is the limit");
    }
  }

  private static Value list(Call call) {
    Map<String, Value> items = new HashMap<>();
    List<String> tags = call.tagsOfDots();
    List<Value> values = call.dots();
    for (int item = 0; item < tags.size(); item++) {
      items.putIfAbsent(tags.get(item), values.get(item));
    }
    return Value.list(items);
  }
}
