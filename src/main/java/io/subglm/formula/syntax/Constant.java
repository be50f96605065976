package io.subglm.formula.syntax;

import java.util.Optional;

/** The names that R defines. A column of the same name wins over each. */
public enum Constant {
  PI("pi"),
  T("T"),
  F("F"),
  INFINITY("Inf"),
  NOT_A_NUMBER("NaN"),
  MISSING("NA"),
  MISSING_REAL("NA_real_"),
  MISSING_INTEGER("NA_integer_"),
  MISSING_TEXT("NA_character_"),
  NULL("NULL");

  private final String spelling;

  Constant(String spelling) {
    this.spelling = spelling;
  }

  public static Optional<Constant> named(String name) {
    for (Constant constant : values()) {
      if (constant.spelling.equals(name)) {
        return Optional.of(constant);
      }
    }
    return Optional.empty();
  }
}
