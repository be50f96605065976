package io.subglm.export.sql;

import io.subglm.error.InputException;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Words;
import java.util.List;
import java.util.Locale;

/** The values of --dialect, with all that differs between them. */
public enum SqlDialect {
  ANSI("DOUBLE PRECISION", "VARCHAR"),
  HIVE("DOUBLE", "STRING");

  private static final String EPOCH = "DATE '1970-01-01'";

  private final String numberType;
  private final String textType;

  SqlDialect(String numberType, String textType) {
    this.numberType = numberType;
    this.textType = textType;
  }

  /** Hive and Spark substitute ${...} before they parse, and a name has no escape against that. */
  String name(String column) {
    if (column.isEmpty()
        || column.indexOf(0) >= 0
        || (this == HIVE && (column.contains("${") || column.contains(";")))) {
      throw new InputException(
          "the name of the column '" + column + "' cannot be quoted in " + Words.of(this) + " SQL");
    }
    String quote = this == ANSI ? "\"" : "`";
    return quote + column.replace(quote, quote + quote) + quote;
  }

  /** Hive's clients cut a script at semicolons and substitute ${...}, even inside quotes. */
  String literal(String text) {
    if (this == ANSI) {
      if (text.indexOf(0) >= 0) {
        throw new InputException(
            "the text '" + text + "' has a NUL character, which ansi SQL cannot quote");
      }
      return "'" + text.replace("'", "''") + "'";
    }
    StringBuilder quoted = new StringBuilder("'");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == ';' || c == '$' || Character.isISOControl(c)) {
        quoted.append('\\').append(String.format(Locale.ROOT, "u%04X", (int) c));
      } else {
        quoted.append(c == '\\' || c == '\'' ? "\\" : "").append(c);
      }
    }
    return quoted.append('\'').toString();
  }

  /** The exponent makes it a double, where SQL would else take it for a decimal. */
  String literal(double value) {
    if (!Double.isFinite(value)) {
      return toNumber(Double.isNaN(value) ? "NULL" : "'" + value + "'");
    }
    String digits = Math.abs(value) < 1e15 ? Figures.exact(value) : Double.toString(value);
    return digits.contains("E") ? digits : digits + "E0";
  }

  String toNumber(String value) {
    return "CAST(" + value + " AS " + numberType + ")";
  }

  String toText(String value) {
    return "CAST(" + value + " AS " + textType + ")";
  }

  /** FLOOR or CEIL, which in Hive give an integer. */
  String whole(String function, String x) {
    return this == ANSI ? function + "(" + x + ")" : toNumber(function + "(" + x + ")");
  }

  /** With the sign of x. */
  String remainder(String x, String y) {
    return this == ANSI ? "MOD(" + x + ", " + y + ")" : "(" + x + " % " + y + ")";
  }

  /** NULL if any part is. */
  String concatenated(List<String> texts) {
    return this == ANSI
        ? "(" + String.join(" || ", texts) + ")"
        : "CONCAT(" + String.join(", ", texts) + ")";
  }

  /** The days since 1970 of a text such as 2024-03-09. */
  String daysOf(String text) {
    return toNumber(
        this == ANSI
            ? "TRY_CAST(" + text + " AS DATE) - " + EPOCH
            : "DATEDIFF(CAST(" + text + " AS DATE), " + EPOCH + ")");
  }

  String dateOf(String days) {
    String whole = "CAST(FLOOR(" + days + ") AS INTEGER)";
    return this == ANSI
        ? "(" + EPOCH + " + " + whole + ")"
        : "DATE_ADD(" + EPOCH + ", " + whole + ")";
  }

  /** {@code field} is YEAR, QUARTER, MONTH, DAY or DOY. */
  String partOf(String field, String date) {
    if (this == HIVE && field.equals("DOY")) {
      return toNumber("DATEDIFF(" + date + ", TRUNC(" + date + ", 'YEAR')) + 1");
    }
    return toNumber("EXTRACT(" + field + " FROM " + date + ")");
  }
}
