package io.subglm.design.frame;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.Limits;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Numbers the levels of one factor: in order of appearance while open, or as given once fixed. */
public final class Levels {
  /** The code of a level that a fixed list lacks. */
  public static final int UNSEEN = -1;

  private final Variable variable;
  private final List<String> labels = new ArrayList<>();
  private final Map<String, Integer> codes = new HashMap<>();
  private final boolean fixed;

  private Levels(Variable variable, List<String> known, boolean fixed) {
    this.variable = variable;
    this.fixed = fixed;
    known.forEach(this::append);
  }

  static Levels open(Variable variable) {
    return new Levels(variable, variable.order().alwaysPresent(), false);
  }

  static Levels extending(Variable variable, List<String> labels) {
    return new Levels(variable, labels, false);
  }

  static Levels fixed(Variable variable, List<String> labels) {
    return new Levels(variable, labels, true);
  }

  /** The labels in R's order; the first is the reference level. */
  public static List<String> sorted(Variable variable, Collection<String> labels) {
    checkCount(variable, labels.size());
    Set<String> all = new HashSet<>(labels);
    all.addAll(variable.order().alwaysPresent());

    return variable.order().sort(all);
  }

  /** Refuses a factor that has more levels than a model can have coefficients. */
  public static void checkCount(Variable variable, int count) {
    if (variable.isClass() && count > Limits.CLASSES) {
      throw new InputException(
          "the response "
              + variable.name()
              + " has more than "
              + Limits.CLASSES
              + " classes, which is the limit. If it is an identifier, it is the wrong column; if it is a measurement, use another --family, or cut() it into bands");
    } else if (count > Limits.COEFFICIENTS && variable.random().isPresent()) {
      throw new InputException(
          "the random effects of "
              + variable.random().get().name()
              + " have more than "
              + Limits.COEFFICIENTS
              + " levels. Only one random factor may have so many, and only where no effects are absorbed");

    } else if (count > Limits.COEFFICIENTS) {
      throw new InputException(
          "the factor "
              + variable.name()
              + " has more than "
              + Limits.COEFFICIENTS
              + " levels, which is the limit. To absorb its effects, write it after a bar, as in y ~ x | "
              + variable.name()
              + ". If it is an identifier, leave it out of the formula;"
              + " if it holds dates or times, use as.Date(), month() or hour()");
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
    if (code != null) {
      return code;
    }
    return fixed ? codeInOtherForm(label) : append(label);
  }

  /** An accent is one character or two, depending on the system that wrote the file. */
  private int codeInOtherForm(String label) {
    return codes.getOrDefault(
        Normalizer.normalize(label, Normalizer.Form.NFC),
        codes.getOrDefault(Normalizer.normalize(label, Normalizer.Form.NFD), UNSEEN));
  }

  /**
   * A random factor stops one level past the limit, which shows that it cannot be held as columns.
   */
  private int append(String label) {
    if (variable.random().isEmpty()) {
      checkCount(variable, labels.size() + 1);
    } else if (labels.size() > Limits.COEFFICIENTS) {
      return Limits.COEFFICIENTS;
    }
    codes.put(label, labels.size());
    labels.add(label);
    return labels.size() - 1;
  }
}
