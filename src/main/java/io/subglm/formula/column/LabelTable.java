package io.subglm.formula.column;

import io.subglm.formula.learn.LongMap;
import io.subglm.table.Labels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The texts that an operation gives, with one code for each. It starts anew to bound its memory.
 */
final class LabelTable {
  /** As many as a reader keeps of one column, so this starts anew no more often than that does. */
  private static final int MOST_KEPT = 65_536;

  /** The same for their characters. */
  private static final int MOST_CHARACTERS = 4 << 20;

  /** Hours, weekdays and codes are mostly below this, and then need no hashing. */
  private static final int SMALL_NUMBERS = 1024;

  /** By small whole number: its code plus one, or 0 where that is not known. */
  private final int[] codesOfSmall = new int[SMALL_NUMBERS];

  final CodedTexts result = new CodedTexts();

  private final Map<String, Integer> codes = new HashMap<>();
  private final List<PerLabel> translations = new ArrayList<>();
  private LongMap codesOfKeys = new LongMap();
  private long characters;

  /** Call before each batch. */
  void begin() {
    if (Math.max(codes.size(), codesOfKeys.size()) > MOST_KEPT || characters > MOST_CHARACTERS) {
      codes.clear();
      characters = 0;
      result.labels = new Labels();
      translations.forEach(PerLabel::forget);
      forgetKeys();
    }
  }

  /** Gives the code here for each label of an argument. */
  PerLabel translation(Relabelling change) {
    PerLabel translation = new PerLabel(label -> codeOf(change.of(label)), Labels.MISSING);
    translations.add(translation);
    return translation;
  }

  /** The code of the text that a key stands for, which is asked for once a key. */
  int codeOf(long key, LongFunction<String> textOfKey) {
    long known = codesOfKeys.get(key);
    if (known == 0) {
      known = codeOf(textOfKey.apply(key)) + 1L;
      codesOfKeys.add(key, known);
    }
    return (int) known - 1;
  }

  /** The same with a number's bits as the key. */
  int codeOfNumber(double number, LongFunction<String> textOfBits) {
    int small = (int) number & (SMALL_NUMBERS - 1);
    long bits = Double.doubleToRawLongBits(number);
    if (bits != Double.doubleToRawLongBits(small)) {
      return codeOf(bits, textOfBits);
    } else if (codesOfSmall[small] == 0) {
      codesOfSmall[small] = codeOf(bits, textOfBits) + 1;
    }
    return codesOfSmall[small] - 1;
  }

  /** Call when the keys no longer stand for what they did. */
  void forgetKeys() {
    codesOfKeys = new LongMap();
    Arrays.fill(codesOfSmall, 0);
  }

  private int codeOf(@Nullable String text) {
    if (text == null) {
      return Labels.MISSING;
    }
    return codes.computeIfAbsent(
        text,
        fresh -> {
          characters += fresh.length();
          return result.labels.add(fresh);
        });
  }
}
