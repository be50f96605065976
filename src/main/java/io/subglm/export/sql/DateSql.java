package io.subglm.export.sql;

import static java.util.Objects.requireNonNull;

import io.subglm.formula.column.DateText;
import io.subglm.formula.function.Call;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.library.Dates;
import io.subglm.formula.syntax.Syntax;
import java.time.Month;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/**
 * The functions of dates. SQL's own parsers differ from each other and convert time zones, so a
 * regular expression takes the text apart as {@link DateText} does.
 */
final class DateSql {
  static final Set<String> FUNCTIONS =
      Set.of(
          "as.Date",
          "difftime",
          "year",
          "quarter",
          "month",
          "mday",
          "yday",
          "wday",
          "hour",
          "minute");

  private static final Map<String, String> FIELDS =
      Map.of("year", "YEAR", "quarter", "QUARTER", "month", "MONTH", "mday", "DAY", "yday", "DOY");
  private static final String ISO_DATE = "^([0-9]{4}(?:-[0-9]{1,2}-|/[0-9]{1,2}/)[0-9]{1,2})";
  private static final String ISO_TIME =
      ISO_DATE + "[ T] *([01]?[0-9]|2[0-4]):([0-5]?[0-9])(?::([0-9]{1,2}(?:[.][0-9]{1,6})?))?";
  private static final String DAY = DateText.SECONDS_A_DAY + "E0";

  private final Translator sql;

  DateSql(Translator sql) {
    this.sql = sql;
  }

  String of(Syntax node, Call call) {
    switch (node.text) {
      case "as.Date":
        return asDate(call);
      case "difftime":
        return "(("
            + seconds(call.syntax("time1"))
            + " - "
            + seconds(call.syntax("time2"))
            + ") / "
            + sql.dialect.literal(Dates.secondsOfUnit(call))
            + ")";
      case "wday":
        // 1970 began on a Thursday.
        return "(" + cycle(days(call.syntax("x"), false) + " + 4E0", "7E0") + " + 1E0)";
      case "hour":
        return cycle(seconds(call.syntax("x")) + " / 3600E0", "24E0");
      case "minute":
        return cycle(seconds(call.syntax("x")) + " / 60E0", "60E0");
      default:
        return sql.dialect.partOf(
            requireNonNull(FIELDS.get(node.text)),
            sql.dialect.dateOf(days(call.syntax("x"), false)));
    }
  }

  /** The whole part of x modulo a positive length. */
  private String cycle(String x, String length) {
    return sql.dialect.remainder(
        "(" + sql.dialect.remainder(sql.dialect.whole("FLOOR", x), length) + " + " + length + ")",
        length);
  }

  /** A group of a regular expression, or NULL. */
  String match(String text, String pattern, int group) {
    return "NULLIF(REGEXP_EXTRACT("
        + text
        + ", "
        + sql.dialect.literal(pattern)
        + ", "
        + group
        + "), '')";
  }

  /** Of a date or its ISO text. With {@code alone}, nothing may follow in the text. */
  String days(Syntax node, boolean alone) {
    Value value = sql.valueOf(node);
    if (value.type == Type.DATE) {
      return sql.number(node).finite;
    } else if (value.isConstant()) {
      return constant(value, DateText::isoDays);
    }
    return sql.dialect.daysOf(
        "REPLACE(" + match(sql.texts.text(node), ISO_DATE + (alone ? "$" : ""), 1) + ", '/', '-')");
  }

  private String constant(Value text, ToDoubleFunction<String> reader) {
    return sql.dialect.literal(
        text.presentTexts().stream().mapToDouble(reader).findFirst().orElse(Double.NaN));
  }

  private String seconds(Syntax node) {
    Value value = sql.valueOf(node);
    if (value.type == Type.DATE) {
      return "(" + days(node, false) + " * " + DAY + ")";
    } else if (value.isConstant()) {
      return constant(value, DateText::isoSeconds);
    }
    String text = sql.texts.text(node);
    IntFunction<String> part = group -> sql.dialect.toNumber(match(text, ISO_TIME, group));
    String time =
        "3600E0 * "
            + part.apply(2)
            + " + 60E0 * "
            + part.apply(3)
            + " + COALESCE("
            + part.apply(4)
            + ", 0E0)";
    return "COALESCE("
        + days(node, true)
        + " * "
        + DAY
        + ", "
        + days(node, false)
        + " * "
        + DAY
        + " + "
        + time
        + ")";
  }

  private String asDate(Call call) {
    Syntax x = call.syntax("x");
    Type type = call.get("x").type;
    if (type != Type.DATE && call.has("format")) {
      return formatted(sql.texts.text(x), call.text("format", ""));
    } else if (type == Type.DATE || type.isTextual()) {
      return days(x, false);
    }
    return "(" + sql.number(x).finite + " + " + days(call.syntax("origin"), false) + ")";
  }

  private String formatted(String text, String format) {
    DateFormat read = new DateFormat(format);
    Function<Character, String> field =
        conversion -> match(text, read.pattern(), read.groupOf(conversion));
    String year =
        read.has('Y')
            ? "LPAD(" + field.apply('Y') + ", 4, '0')"
            : sql.dialect.toText("1969 + (CAST(" + field.apply('y') + " AS INTEGER) + 31) % 100");
    if (read.has('j')) {
      String day = sql.dialect.toNumber(field.apply('j'));
      String date =
          sql.dialect.daysOf(sql.dialect.concatenated(List.of(year, "'-01-01'")))
              + " + "
              + day
              + " - 1E0";
      return Cases.only(sql.dialect.partOf("DOY", sql.dialect.dateOf(date)) + " = " + day, date);
    }
    String month = read.has('m') ? field.apply('m') : monthNumber(field.apply('b'));
    return sql.dialect.daysOf(
        sql.dialect.concatenated(List.of(year, "'-'", month, "'-'", field.apply('d'))));
  }

  private static String monthNumber(String name) {
    Cases cases = new Cases("UPPER(SUBSTR(" + name + ", 1, 3))");
    for (Month month : Month.values()) {
      cases.when("'" + month.name().substring(0, 3) + "'", "'" + month.getValue() + "'");
    }
    return cases.end();
  }
}
