package io.subglm.export;

import io.subglm.design.frame.EffectFactors;
import io.subglm.design.frame.LevelKeys;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.formula.function.Type;
import io.subglm.formula.syntax.KeyedFactor;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.report.layout.Figures;
import io.subglm.table.Texts;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;

/**
 * Finds the values of an absorbed level from its label in effects.csv. The label is for people: a
 * fraction has 15 digits, a leading apostrophe may be a guard for spreadsheets, and a ^ may join
 * two values or be part of one. The level's key tells which reading is right.
 */
final class LevelValues {
  /** Up to a hundred doubles share a label, so this covers three rounded numbers in a level. */
  private static final int MOST_READINGS = 2_000_000;

  private static final List<DoubleUnaryOperator> NEIGHBOURS = List.of(Math::nextUp, Math::nextDown);

  private final KeyedFactor grouping;
  private final int factor;
  private final List<Boolean> isNumber;
  private final String[] values;
  private int readings;

  LevelValues(ModelFrame frame, int factor) {
    this.factor = factor;
    grouping = frame.groupings().get(EffectFactors.groupingOf(frame, factor));
    isNumber =
        grouping.parts().stream()
            .map(part -> frame.compiler().compile(part).type == Type.NUMBER)
            .collect(Collectors.toList());
    values = new String[isNumber.size()];
  }

  List<String> of(String label, long key) {
    readings = 0;
    if (read(label, 0, 0, key) || (label.startsWith("'") && read(label.substring(1), 0, 0, key))) {
      return List.of(values);
    }
    throw new InputException(
        "the level "
            + Texts.show(label)
            + " of "
            + grouping
            + " in effects.csv does not match its key, so its value is not known; the file may have been edited");
  }

  /**
   * Whether the text can be the values from this variable on. If so, they are in {@link #values}.
   */
  private boolean read(String text, int variable, long keySoFar, long key) {
    if (variable == values.length - 1) {
      return readOne(text, "", variable, keySoFar, key);
    }
    for (int end = text.indexOf(grouping.joiner);
        end >= 0 && readings < MOST_READINGS;
        end = text.indexOf(grouping.joiner, end + 1)) {
      if (readOne(text.substring(0, end), text.substring(end + 1), variable, keySoFar, key)) {
        return true;
      }
    }
    return false;
  }

  private boolean readOne(String own, String rest, int variable, long keySoFar, long key) {
    if (!isNumber.get(variable)) {
      values[variable] = own;
      return goesOn(rest, variable, LevelKeys.keyWith(keySoFar, own), key);
    }
    double written;
    try {
      written = RNumbers.parse(own);
    } catch (NumberFormatException e) {
      return false;
    }
    for (DoubleUnaryOperator next : NEIGHBOURS) {
      for (double x = written;
          readings < MOST_READINGS && (x == written || RNumbers.level(x).equals(own));
          x = next.applyAsDouble(x)) {
        values[variable] = Figures.exact(x);
        if (goesOn(rest, variable, LevelKeys.keyWith(keySoFar, x), key)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean goesOn(String rest, int variable, long keySoFar, long key) {
    readings++;
    return variable == values.length - 1
        ? AbsorbedEffects.keyOf(factor, keySoFar) == key
        : read(rest, variable + 1, keySoFar, key);
  }
}
