package io.subglm.design.frame;

import io.subglm.error.InputException;
import io.subglm.formula.function.TextOrder;
import io.subglm.formula.syntax.Limits;
import io.subglm.formula.syntax.RNumbers;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers the levels of one factor: in order of appearance while open, or as given once fixed. */
public final class Levels {
  /** The code of a level that a fixed list lacks. */
  public static final int UNSEEN = -1;

  private static final int SMALL_NUMBERS = 4096;

  private final Variable variable;
  private final List<String> labels = new ArrayList<>();
  private final Map<String, Integer> codes = new HashMap<>();
  private final boolean fixed;

  /** Codes of numbers, plus one: whole numbers by value, and the others by a hash of their bits. */
  private final int[] cachedCodes = new int[2 * SMALL_NUMBERS];

  private final double[] cachedNumbers = new double[2 * SMALL_NUMBERS];

  private Levels(Variable variable, List<String> known, boolean fixed) {
    this.variable = variable;
    this.fixed = fixed;
    known.forEach(this::append);
  }

  static Levels open(Variable variable) {
    return new Levels(
        variable,
        variable.kind() == Variable.Kind.LOGICAL ? sorted(variable, List.of()) : List.of(),
        false);
  }

  static Levels fixed(Variable variable, List<String> labels) {
    return new Levels(variable, labels, true);
  }

  /** The labels in R's order; the first is the reference level. */
  public static List<String> sorted(Variable variable, Collection<String> labels) {
    if (variable.kind() == Variable.Kind.LOGICAL) {
      return List.of("FALSE", "TRUE");
    }
    checkCount(variable, labels.size());
    List<String> sorted = new ArrayList<>(labels);
    sorted.sort(
        variable.kind() == Variable.Kind.NUMBER_FACTOR
            ? Comparator.comparingDouble(Double::parseDouble)
            : TextOrder::compare);
    return sorted;
  }

  /** Refuses a factor that has more levels than a model can have coefficients. */
  public static void checkCount(Variable variable, int count) {
    if (count > Limits.COEFFICIENTS) {
      throw new InputException(
          "the factor "
              + variable.name()
              + " has more than "
              + Limits.COEFFICIENTS
              + " levels, which is the limit. If it is an identifier, leave it out of the formula");
    }
  }

  public String label(int code) {
    return labels.get(code);
  }

  public int size() {
    return labels.size();
  }

  int codeOf(String label) {
    Integer code = codes.get(label);
    return code != null ? code : fixed ? codeInOtherForm(label) : append(label);
  }

  /** An accent is one character or two, depending on the system that wrote the file. */
  private int codeInOtherForm(String label) {
    return codes.getOrDefault(
        Normalizer.normalize(label, Normalizer.Form.NFC),
        codes.getOrDefault(Normalizer.normalize(label, Normalizer.Form.NFD), UNSEEN));
  }

  int codeOf(double number) {
    int slot = (int) number;
    if (slot != number || slot < 0 || slot >= SMALL_NUMBERS) {
      slot =
          SMALL_NUMBERS + (int) ((Double.doubleToRawLongBits(number) * 0x9E3779B97F4A7C15L) >>> 52);
    }
    if (cachedCodes[slot] == 0 || cachedNumbers[slot] != number) {
      cachedNumbers[slot] = number;
      cachedCodes[slot] = codeOf(RNumbers.level(number)) + 1;
    }
    return cachedCodes[slot] - 1;
  }

  private int append(String label) {
    checkCount(variable, labels.size() + 1);
    codes.put(label, labels.size());
    labels.add(label);
    return labels.size() - 1;
  }
}
