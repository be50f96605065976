package io.subglm.model;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Typed access to a JSON object, with an error that names the field where it is not as expected.
 */
final class Fields {
  private final Map<?, ?> values;

  Fields(Object object, String what) {
    values = cast(object, Map.class, what);
  }

  static <T> T cast(@Nullable Object value, Class<T> type, String what) {
    if (!type.isInstance(value)) {
      throw new InputException(what + (value == null ? " is missing" : " has the wrong type"));
    }
    return type.cast(requireNonNull(value));
  }

  private <T> T get(String name, Class<T> type) {
    return cast(values.get(name), type, "'" + name + "'");
  }

  List<String> names() {
    return values.keySet().stream().map(Object::toString).collect(Collectors.toList());
  }

  String text(String name) {
    return get(name, String.class);
  }

  double number(String name) {
    return get(name, Number.class).doubleValue();
  }

  /** For a number that not every model has. */
  double numberOrNaN(String name) {
    return values.containsKey(name) ? number(name) : Double.NaN;
  }

  long count(String name) {
    Number value = get(name, Number.class);
    if (value.doubleValue() != (double) value.longValue()) {
      throw new InputException("'" + name + "' is not a whole number");
    }
    return value.longValue();
  }

  boolean flag(String name) {
    return get(name, Boolean.class);
  }

  Fields object(String name) {
    return new Fields(get(name, Object.class), "'" + name + "'");
  }

  /** For a field that not every model has. */
  Fields objectOrEmpty(String name) {
    return values.containsKey(name) ? object(name) : new Fields(Map.of(), name);
  }

  /** An array of finite numbers. */
  double[] numbers(String name) {
    double[] numbers =
        List.of().equals(values.get(name)) ? new double[0] : get(name, double[].class);
    if (!Arrays.stream(numbers).allMatch(Double::isFinite)) {
      throw new InputException("'" + name + "' holds what is not a number");
    }
    return numbers;
  }

  /** One number, or an array of them. */
  double[] numberOrNumbers(String name) {
    return values.get(name) instanceof Number
        ? new double[] {number(name)}
        : get(name, double[].class);
  }

  <T> List<T> list(String name, Class<T> type) {
    List<?> items = get(name, List.class);
    return items.stream()
        .map(item -> cast(item, type, "an item of '" + name + "'"))
        .collect(Collectors.toUnmodifiableList());
  }

  List<Fields> objects(String name) {
    return list(name, Object.class).stream()
        .map(item -> new Fields(item, "an item of '" + name + "'"))
        .collect(Collectors.toList());
  }

  /** Every field of this object, read by {@code reader}. */
  <T> Map<String, T> each(Function<String, T> reader) {
    Map<String, T> map = new LinkedHashMap<>();
    names().forEach(name -> map.put(name, reader.apply(name)));
    return Collections.unmodifiableMap(map);
  }
}
