package io.subglm.formula.function;

/** The order of texts. */
public final class TextOrder {
  private TextOrder() {}

  /** Orders by code point, as R does in the C locale. */
  public static int compare(String left, String right) {
    int common = Math.min(left.length(), right.length());
    for (int i = 0; i < common; i++) {
      if (left.charAt(i) != right.charAt(i)) {
        return Integer.compare(left.codePointAt(i), right.codePointAt(i));
      }
    }
    return Integer.compare(left.length(), right.length());
  }
}
