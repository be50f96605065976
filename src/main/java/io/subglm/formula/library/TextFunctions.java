package io.subglm.formula.library;

import io.subglm.formula.column.Relabelling;
import io.subglm.formula.column.TextOperations;
import io.subglm.formula.function.Call;
import io.subglm.formula.function.Definition;
import io.subglm.formula.function.Takes;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** The functions of texts. Characters are counted in code points. */
final class TextFunctions {
  static final List<Definition> DEFINITIONS =
      List.of(
          new Definition("as.character", call -> Value.text(call.get("x").texts()))
              .needs("x", Takes.TEXTS),
          ofCharacters("toupper", Character::toUpperCase),
          ofCharacters("tolower", Character::toLowerCase),
          new Definition("substr", TextFunctions::substring)
              .needs("x", Takes.TEXTS)
              .needs("start", Takes.ONE_NUMBER)
              .needs("stop", Takes.ONE_NUMBER),
          new Definition("nchar", TextFunctions::length).needs("x", Takes.TEXTS));

  private TextFunctions() {}

  /** One character for one, as in R: the capital of ß is not SS. */
  private static Definition ofCharacters(String name, IntUnaryOperator change) {
    Relabelling each =
        text -> {
          int[] changed = text.codePoints().map(change).toArray();
          return new String(changed, 0, changed.length);
        };
    return new Definition(name, call -> Value.text(TextOperations.map(call.get("x").texts(), each)))
        .needs("x", Takes.TEXTS);
  }

  private static Value substring(Call call) {
    int start = (int) Math.max(1, call.number("start", 1)) - 1;
    int stop = (int) call.number("stop", 0);
    Relabelling part =
        text -> {
          int end = Math.min(stop, text.codePointCount(0, text.length()));
          return start >= end
              ? ""
              : text.substring(text.offsetByCodePoints(0, start), text.offsetByCodePoints(0, end));
        };
    return Value.text(TextOperations.map(call.get("x").texts(), part));
  }

  private static Value length(Call call) {
    return Value.of(
        Type.NUMBER,
        TextOperations.read(
            call.get("x").texts(), text -> text.codePointCount(0, text.length()), Double.NaN));
  }
}
