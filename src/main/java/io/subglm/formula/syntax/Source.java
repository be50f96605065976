package io.subglm.formula.syntax;

import io.subglm.error.InputException;
import java.io.Serializable;

/** The text that nodes were parsed from, so that an error can show its place. */
final class Source implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The characters shown before and after the place, which fit one line of a wide terminal. */
  private static final int BEFORE = 60;

  private static final int AFTER = 40;

  final String text;

  /** Whether it is read as in a model of format version 1: without named constants and escapes. */
  final boolean firstDialect;

  private final String title;

  /** {@code title} is what a message calls the text, as in "the formula". */
  Source(String title, String text, boolean firstDialect) {
    if (text.length() > Limits.CHARACTERS) {
      throw new InputException(
          title + " has " + text.length() + " characters; the limit is " + Limits.CHARACTERS);
    }
    this.title = title;
    this.text = text;
    this.firstDialect = firstDialect;
  }

  InputException error(int place, String problem) {
    int from = Math.max(0, place - BEFORE);
    String excerpt = text.substring(from, Math.min(text.length(), place + AFTER));
    return new InputException(
        String.format(
            "in %s at character %s: %s\n  %s\n  %s^",
            title,
            place + 1,
            problem.replaceAll("\\p{Cc}", " "),
            excerpt.replaceAll("[\\s\\p{Cc}]", " "),
            " ".repeat(place - from)));
  }
}
