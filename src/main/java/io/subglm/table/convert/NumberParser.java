package io.subglm.table.convert;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.nio.charset.StandardCharsets;

/**
 * Reads decimal numbers with a sign, an exponent and thousands separators, to the nearest double.
 * Java's own forms, such as 1f and 0x1p3, are not numbers here.
 */
public final class NumberParser {
  private static final int LONGEST = 1100;

  private final byte[] plain = new byte[LONGEST];

  /** The value, or NaN where the bytes are no number. Inf and overflow give an infinity. */
  public double parse(byte[] bytes, int from, int to, DecimalMark mark) {
    if (from == to || to - from > LONGEST) {
      return Double.NaN;
    }
    if (mark == DecimalMark.UNKNOWN) {
      double value = parse(bytes, from, to, DecimalMark.PROBABLY_POINT);
      double other = parse(bytes, from, to, DecimalMark.COMMA);
      return Double.isNaN(other) || other == value ? value : Double.NaN;
    }
    int at = from;
    int length = 0;
    if (bytes[at] == '-' || bytes[at] == '+') {
      plain[length++] = bytes[at++];
    }
    if (at < to && (bytes[at] | 0x20) == 'i') {
      String word = new String(bytes, at, to - at, StandardCharsets.ISO_8859_1);
      boolean infinite = word.equalsIgnoreCase("inf") || word.equalsIgnoreCase("infinity");
      return infinite ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    int signLength = length;
    int wholeEnd = wholePartEnd(bytes, at, to, mark);
    for (; at < wholeEnd; at++) {
      if (isDigit(bytes[at])) {
        plain[length++] = bytes[at];
      }
    }
    int digits = length - signLength;
    if (at < to && bytes[at] == (mark == DecimalMark.COMMA ? ',' : '.')) {
      plain[length++] = '.';
      for (at++; at < to && isDigit(bytes[at]); at++) {
        plain[length++] = bytes[at];
        digits++;
      }
    }
    if (digits == 0 || (at < to && !isExponent(bytes, at, to))) {
      return Double.NaN;
    }
    System.arraycopy(bytes, at, plain, length, to - at);
    return JavaDoubleParser.parseDouble(plain, 0, length + to - at);
  }

  /** The same for text, which may have typographic spaces, apostrophes and minus signs. */
  public double parse(String text, DecimalMark mark) {
    byte[] bytes =
        text.replace('\u00a0', ' ')
            .replace('\u202f', ' ')
            .replace('\u2009', ' ')
            .replace('\u2019', '\'')
            .replace('\u2212', '-')
            .strip()
            .getBytes(UTF_8);
    return parse(bytes, 0, bytes.length, mark);
  }

  /** Passes digits, in groups of three (or of two before the last, as in India) if well formed. */
  private static int wholePartEnd(byte[] bytes, int from, int to, DecimalMark mark) {
    int firstEnd = digitsEnd(bytes, from, to);
    if (firstEnd == to || firstEnd == from || firstEnd - from > 3 || bytes[from] == '0') {
      return firstEnd;
    }
    byte separator = bytes[firstEnd];
    if (separator != ' '
        && separator != '\''
        && !(separator == ',' && mark == DecimalMark.POINT)
        && !(separator == '.' && mark == DecimalMark.COMMA)) {
      return firstEnd;
    }
    int at = firstEnd;
    int group = 0;
    while (at < to && bytes[at] == separator) {
      int end = digitsEnd(bytes, at + 1, to);
      int size = end - at - 1;
      if (size != 3 && !(size == 2 && separator == ',' && group != 3)) {
        return firstEnd;
      }
      group = size;
      at = end;
    }
    return group == 3 ? at : firstEnd;
  }

  private static boolean isExponent(byte[] bytes, int at, int to) {
    if ((bytes[at++] | 0x20) != 'e') {
      return false;
    }
    if (at < to && (bytes[at] == '-' || bytes[at] == '+')) {
      at++;
    }
    return at < to && digitsEnd(bytes, at, to) == to;
  }

  private static int digitsEnd(byte[] bytes, int at, int to) {
    while (at < to && isDigit(bytes[at])) {
      at++;
    }
    return at;
  }

  private static boolean isDigit(byte character) {
    return character >= '0' && character <= '9';
  }
}
