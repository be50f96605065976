package io.subglm.formula.function;

/** The type of a {@link Value}. */
public enum Type {
  NUMBER("a number"),
  /** Numbers that are 0 or 1. */
  LOGICAL("logical"),
  /** Numbers that are days since 1970. */
  DATE("a date"),
  TEXT("text"),
  /** Texts with an order of levels. */
  FACTOR("a factor"),
  /** Columns of the design matrix. */
  BASIS("a basis of columns"),
  LIST("a list"),
  /** R's NULL, which stands for an argument that is left out. */
  NULL("NULL"),
  /** Not known until a scan has found what it depends on. */
  UNLEARNT("not yet known");

  private final String words;

  Type(String words) {
    this.words = words;
  }

  /** Whether values of this type have {@link Value#numbers}. */
  public boolean isNumeric() {
    return this == NUMBER || this == LOGICAL || this == DATE;
  }

  public boolean isTextual() {
    return this == TEXT || this == FACTOR;
  }

  /** As a message has it: "x is a number". */
  public String words() {
    return words;
  }
}
