package io.subglm.formula.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.formula.column.DateText;
import io.subglm.formula.column.Expression;
import io.subglm.formula.column.TextOperations;
import io.subglm.formula.function.Call;
import io.subglm.formula.function.Definition;
import io.subglm.formula.function.Takes;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.table.LongIntegers;
import io.subglm.table.RowBatch;
import io.subglm.table.Texts;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;

/**
 * {@code hash(x)}. Users' training sets depend on every bit of it, so it never changes, and shares
 * no code with the hashes of sampling, which may. docs/formulas.md defines it.
 */
final class Hash {
  static final List<Definition> DEFINITIONS =
      List.of(new Definition("hash", Hash::of).needs("x", Takes.TEXTS));

  /** The limits on its length keep BigDecimal quick. */
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d{1,100}+(\\.\\d{0,100}+)?|\\.\\d{1,100}+)([eE][-+]?\\d{1,2}+)?");

  private Hash() {}

  private static Value of(Call call) {
    Value x = call.get("x");
    if (x.type.isTextual()) {
      return Value.of(Type.NUMBER, TextOperations.read(x.texts(), Hash::ofText, Double.NaN));
    }
    Expression numbers = x.numbers();
    double[] result = new double[RowBatch.CAPACITY];
    return Value.of(
        Type.NUMBER,
        batch -> {
          double[] values = numbers.evaluate(batch);
          for (int i = 0; i < batch.size(); i++) {
            if (hasLostDigits(values[i]) && batch.fault(i) == null) {
              throw call.error(
                  "x",
                  call.syntax("x")
                      + " has a number too long to keep its last digits, which hash() needs; read the column with --text-columns");
            }
            result[i] = ofNumber(values[i]);
          }
          return result;
        });
  }

  private static boolean hasLostDigits(double value) {
    return Math.abs(value) >= LongIntegers.LEAST && Double.isFinite(value);
  }

  /** One format holds as text what another holds as a number, a logical value or a time. */
  private static double ofText(String text) {
    if (DECIMAL.matcher(text).matches()) {
      double value = Double.parseDouble(text);
      return hasLostDigits(value)
          ? ofCharacters(new BigDecimal(text).stripTrailingZeros().toPlainString())
          : ofNumber(value);
    }
    double logical = Texts.logical(text);
    double value =
        Double.isNaN(logical) ? DateText.isoSeconds(text) / DateText.SECONDS_A_DAY : logical;
    return Double.isNaN(value) ? ofCharacters(text) : ofNumber(value);
  }

  private static double ofNumber(double value) {
    // Adding zero turns −0 into 0.
    return Double.isNaN(value) ? value : uniform(Double.doubleToLongBits(value + 0.0));
  }

  /** FNV-1a of 64 bits. */
  private static double ofCharacters(String text) {
    long key = 0xcbf29ce484222325L;
    for (byte next : Normalizer.normalize(text, Normalizer.Form.NFC).getBytes(UTF_8)) {
      key = (key ^ (next & 0xff)) * 0x100000001b3L;
    }
    return uniform(key);
  }

  /** The top 53 bits of the first number that SplitMix64 gives for this seed. */
  private static double uniform(long key) {
    long bits = key + 0x9e3779b97f4a7c15L;
    bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return ((bits ^ (bits >>> 31)) >>> 11) * 0x1p-53;
  }
}
