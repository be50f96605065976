package io.subglm.formula.library;

import io.subglm.formula.column.DateText;
import io.subglm.formula.column.LevelOrder;
import io.subglm.formula.column.Relabelling;
import io.subglm.formula.column.TextExpression;
import io.subglm.formula.column.TextOperations;
import io.subglm.formula.function.Call;
import io.subglm.formula.function.Definition;
import io.subglm.formula.function.Takes;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.syntax.RNumbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The functions that make factors, and those that turn them back into numbers. */
final class Factors {
  /** Combinations may be far more than the levels that occur; this many take a few megabytes. */
  private static final int MOST_COMBINATIONS = 100_000;

  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?((\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?|Inf)");

  static final List<Definition> DEFINITIONS =
      List.of(
          new Definition("factor", Factors::factor)
              .needs("x", Takes.TEXTS)
              .takes("levels", Takes.VECTOR)
              .takes("labels", Takes.VECTOR),
          new Definition("as.factor", Factors::factor).needs("x", Takes.TEXTS),
          new Definition("relevel", Factors::relevel)
              .needs("x", Takes.TEXTS)
              .needs("ref", Takes.VECTOR),
          new Definition("interaction", Factors::interaction)
              .needs(Definition.DOTS, Takes.TEXTS)
              .takes("drop", Takes.FLAG)
              .takes("sep", Takes.ONE_TEXT)
              .takes("lex.order", Takes.FLAG),
          new Definition("cut", Cut::of)
              .needs("x", Takes.NUMBERS)
              .needs("breaks", Takes.NUMBER_VECTOR)
              .takes("labels", Takes.VECTOR)
              .takes("include.lowest", Takes.FLAG)
              .takes("right", Takes.FLAG)
              .takes("dig.lab", Takes.ONE_NUMBER),
          new Definition("as.numeric", Factors::asNumeric).needs("x", Takes.TEXTS),
          new Definition("as.integer", Factors::asInteger).needs("x", Takes.TEXTS));

  private Factors() {}

  private static Value factor(Call call) {
    Value x = call.get("x");
    if (!call.has("levels") && !call.has("labels")) {
      // Levels that no row has are dropped, so only the data can tell which are left.
      return Value.factor(
          x.texts(), x.type == Type.TEXT ? LevelOrder.OF_CODES : x.order().ofThosePresent());
    } else if (!call.has("levels")) {
      // A level that the fit did not meet keeps a label of its own, so a prediction finds it
      // unseen.
      return call.presentLevelsOf(x)
          .map(levels -> relabel(call, levels, label -> label + " (without a label)"))
          .orElse(Value.UNLEARNT);
    }
    List<String> levels = call.get("levels").presentTexts();
    if (new HashSet<>(levels).size() < levels.size()) {
      throw call.error("levels", "a level is given twice");
    }
    return relabel(call, levels, label -> null).partial();
  }

  private static Value relabel(Call call, List<String> levels, Relabelling others) {
    List<String> labels = call.has("labels") ? labels(call, levels.size(), true) : levels;
    Map<String, String> labelOf = new HashMap<>();
    for (int level = 0; level < levels.size(); level++) {
      labelOf.put(levels.get(level), labels.get(level));
    }
    return Value.factor(
        TextOperations.map(
            call.get("x").texts(),
            level -> labelOf.containsKey(level) ? labelOf.get(level) : others.of(level)),
        LevelOrder.of(labels));
  }

  /** The argument "labels". With {@code numbered}, a single one is a stem: L1, L2 and so on. */
  static List<String> labels(Call call, int count, boolean numbered) {
    List<String> labels = call.get("labels").presentTexts();
    if (call.get("labels").hasMissingElement()) {
      throw call.error("labels", "a label cannot be NA");
    } else if (numbered && labels.size() == 1 && count > 1) {
      return IntStream.rangeClosed(1, count)
          .mapToObj(k -> labels.get(0) + k)
          .collect(Collectors.toList());
    } else if (labels.size() != count) {
      throw call.error("labels", "there are " + labels.size() + " labels for " + count + " levels");
    }
    return labels;
  }

  private static Value relevel(Call call) {
    Value x = call.get("x");
    Value ref = call.get("ref");
    if (!x.type.isTextual()) {
      throw call.error("x", call.syntax("x") + " is " + x.type.words() + "; put it in factor()");
    } else if (ref.length() != 1 || ref.hasMissingElement()) {
      throw call.error("ref", "'ref' must be one level in quotes, or its number");
    } else if (ref.type != Type.TEXT) {
      return call.levelsOf(x)
          .map(levels -> startingWith(x, levels.get(call.whole("ref", 1, 1, levels.size()) - 1)))
          .orElse(Value.UNLEARNT);
    }
    String reference = call.text("ref", "");
    Optional<List<String>> declared = x.order().declared();
    if (declared.isPresent() && !declared.get().contains(reference)) {
      throw call.error(
          "ref", "there is no level " + LevelOrder.withNearest(reference, declared.get()));
    }
    return startingWith(x, reference);
  }

  private static Value startingWith(Value x, String reference) {
    return Value.factor(x.texts(), x.order().startingWith(reference));
  }

  /** The order cannot be told from a label such as 1.5.2, so each part's levels must be known. */
  private static Value interaction(Call call) {
    List<Value> parts = call.dots();
    List<Optional<List<String>>> levels =
        parts.stream().map(call::levelsOf).collect(Collectors.toList());
    if (levels.contains(Optional.<List<String>>empty())) {
      return Value.UNLEARNT;
    }
    String separator = call.text("sep", ".");
    TextExpression texts = parts.get(0).texts();
    List<String> combined = levels.get(0).orElseThrow();
    for (int part = 1; part < parts.size(); part++) {
      texts = TextOperations.join(texts, separator, parts.get(part).texts());
      combined = combinations(call, combined, separator, levels.get(part).orElseThrow());
    }
    LevelOrder order = LevelOrder.of(combined);
    return Value.factor(texts, call.flag("drop", false) ? order.ofThosePresent() : order);
  }

  private static List<String> combinations(
      Call call, List<String> left, String separator, List<String> right) {
    long count = (long) left.size() * right.size();
    if (count > MOST_COMBINATIONS) {
      throw call.error(
          "the levels have more than " + MOST_COMBINATIONS + " combinations, which is the limit");
    }
    boolean lastFastest = call.flag("lex.order", false);
    List<String> combined = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      combined.add(
          lastFastest
              ? left.get(k / right.size()) + separator + right.get(k % right.size())
              : left.get(k % left.size()) + separator + right.get(k / left.size()));
    }
    return combined;
  }

  private static Value asNumeric(Call call) {
    Value x = call.get("x");
    if (x.type.isNumeric()) {
      return x.as(Type.NUMBER);
    } else if (x.type == Type.TEXT) {
      return fromText(x, Factors::parse);
    }
    return call.levelsOf(x).map(levels -> codes(x, levels)).orElse(Value.UNLEARNT);
  }

  private static Value asInteger(Call call) {
    Value number = asNumeric(call);
    if (number.type == Type.UNLEARNT) {
      return number;
    }
    Value whole = Value.of(Type.NUMBER, number.numbers().map(Arithmetic::truncate));
    return number.isPartial() ? whole.partial() : whole;
  }

  private static Value codes(Value factor, List<String> levels) {
    Map<String, Double> codes = new HashMap<>();
    levels.forEach(level -> codes.put(level, codes.size() + 1.0));
    return fromText(factor, level -> codes.getOrDefault(level, Double.NaN));
  }

  private static Value fromText(Value x, ToDoubleFunction<String> reader) {
    return Value.of(Type.NUMBER, TextOperations.read(x.texts(), reader, Double.NaN)).partial();
  }

  /** The dates of Parquet and ORC come as text, and R gives their days since 1970. */
  private static double parse(String text) {
    String stripped = text.strip();
    return DECIMAL.matcher(stripped).matches()
        ? RNumbers.parse(stripped)
        : DateText.onlyIsoDays(stripped);
  }
}
