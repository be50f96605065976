package io.subglm.formula.function;

import io.subglm.formula.syntax.Syntax;
import java.util.EnumSet;
import java.util.Set;

/** What a function's parameter takes: a value for each row, or a constant. */
public enum Takes {
  NUMBERS("a number"),
  /** Any value, whose texts or levels are wanted; a column of numbers and words is read as text. */
  TEXTS("text or a number"),
  /** Any value; beside a quoted text it is as {@link #TEXTS}. */
  VALUES("text or a number"),
  /** Even a basis. */
  ANYTHING("a value"),
  ONE_NUMBER("a single number"),
  ONE_TEXT("a single text in quotes"),
  FLAG("TRUE or FALSE"),
  NUMBER_VECTOR("a vector of numbers"),
  VECTOR("a vector"),
  LIST("a list()");

  private static final Set<Takes> BY_ROW = EnumSet.of(NUMBERS, TEXTS, VALUES, ANYTHING);

  private final String words;

  Takes(String words) {
    this.words = words;
  }

  boolean isByRow() {
    return BY_ROW.contains(this);
  }

  /** Throws an error that points to the argument, unless its value will do. */
  void check(Syntax argument, Value value) {
    if (!isByRow() && !value.isConstant()) {
      throw argument.error(argument + " differs from row to row, where " + words + " is needed");
    } else if (!admits(value.type)) {
      throw argument.error(
          argument + " is " + value.type.words() + ", where " + words + " is needed");
    } else if ((this == ONE_NUMBER || this == ONE_TEXT || this == FLAG)
        && (value.length() != 1 || value.hasMissingElement())) {
      throw argument.error(argument + " is not " + words);
    }
  }

  private boolean admits(Type type) {
    switch (this) {
      case NUMBERS:
      case ONE_NUMBER:
      case NUMBER_VECTOR:
      case FLAG:
        return type.isNumeric();
      case ONE_TEXT:
        return type == Type.TEXT;
      case LIST:
        return type == Type.LIST;
      case ANYTHING:
        return true;
      default:
        return type.isNumeric() || type.isTextual();
    }
  }
}
