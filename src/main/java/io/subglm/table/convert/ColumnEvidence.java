package io.subglm.table.convert;

import io.subglm.table.Texts;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the values seen so far say about one column's type and decimal mark. */
public final class ColumnEvidence {
  private static final int MOST_DISTINCT = 200;

  public int numbers;
  public int words;

  /** Numbers that only a decimal point explains, that only a comma does, and that both do. */
  public int pointOnly;

  public int commaOnly;
  public @Nullable String ambiguous;
  public @Nullable String commaExample;

  /** Words such as $12 and 12%, and the first of them. */
  public int dressedNumbers;

  public @Nullable String dressedExample;

  private int logicals;
  private final Set<String> distinctNumbers = new HashSet<>();
  private final Set<String> distinctWords = new HashSet<>();

  /** Takes a value that is not missing. */
  public void accept(String text, NumberParser parser) {
    boolean plain = isPlainInteger(text);
    double withPoint = plain ? 0 : parser.parse(text, DecimalMark.POINT);
    double withComma = plain ? 0 : parser.parse(text, DecimalMark.COMMA);
    if (Double.isNaN(withPoint) && Double.isNaN(withComma)) {
      acceptWord(text, parser);
      return;
    }
    numbers++;
    if (distinctNumbers.size() < MOST_DISTINCT) {
      distinctNumbers.add(text);
    }
    if (Double.isNaN(withComma)) {
      pointOnly++;
    } else if (Double.isNaN(withPoint)) {
      commaOnly++;
      commaExample = text;
    } else if (withPoint != withComma
        && (ambiguous == null || (text.contains(",") && !ambiguous.contains(",")))) {
      ambiguous = text;
    }
  }

  public boolean isEmpty() {
    return numbers + words == 0;
  }

  public boolean isNumeric() {
    return numbers >= words || distinctNumbers.size() > distinctWords.size();
  }

  /** A column of F alone is more likely a sex or a grade than FALSE. */
  public boolean isLogical() {
    boolean initials = distinctWords.contains("T") || distinctWords.contains("F");
    return initials
        ? logicals == words + numbers && distinctWords.size() > 1
        : 2 * logicals > words + numbers;
  }

  private void acceptWord(String text, NumberParser parser) {
    words++;
    if (distinctWords.size() < MOST_DISTINCT) {
      distinctWords.add(text);
    }
    if (!Double.isNaN(Texts.logical(text))) {
      logicals++;
    } else if (isDressedNumber(text, parser)) {
      dressedNumbers++;
      dressedExample = dressedExample == null ? text : dressedExample;
    }
  }

  private static boolean isPlainInteger(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }

  /** A number with a currency, a percent sign, brackets or a sign behind it. */
  private static boolean isDressedNumber(String text, NumberParser parser) {
    int from = 0;
    int to = text.length();
    for (String currency : List.of("USD", "EUR", "GBP", "CHF", "JPY", "R$", "US$")) {
      from = text.startsWith(currency) ? currency.length() : from;
      to = text.endsWith(currency) ? text.length() - currency.length() : to;
    }
    while (from < to && isDress(text.charAt(from))) {
      from++;
    }
    while (to > from && isDress(text.charAt(to - 1))) {
      to--;
    }
    if (from >= to || to - from == text.length()) {
      return false;
    }
    String bare = text.substring(from, to);
    return Double.isFinite(parser.parse(bare, DecimalMark.POINT))
        || Double.isFinite(parser.parse(bare, DecimalMark.COMMA));
  }

  /** U+FFFD stands for a currency sign or a no-break space in another encoding. */
  private static boolean isDress(char character) {
    return Character.getType(character) == Character.CURRENCY_SYMBOL
        || Character.isSpaceChar(character)
        || "%()-\u2212\u2013'=\"\ufffd".indexOf(character) >= 0;
  }
}
