package io.subglm.export.sql;

import io.subglm.design.frame.ModelFrame;
import io.subglm.formula.syntax.Syntax;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.ColumnNames;
import io.subglm.table.convert.TextOptions;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads a column of any type as subglm reads the same column of a Parquet file. */
final class ColumnSql {
  /** Beyond ASCII, what {@link io.subglm.table.Texts#trim} removes. */
  private static final String WIDE_SPACES =
      "\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff";

  /** The functions whose values jump, so that the last digits of their arguments matter. */
  private static final Set<String> STEPS =
      Set.of(
          "==",
          "!=",
          "<",
          "<=",
          ">",
          ">=",
          "%in%",
          "%%",
          "%/%",
          "cut",
          "factor",
          "as.factor",
          "interaction",
          "as.character",
          "as.integer",
          "floor",
          "ceiling",
          "trunc",
          "round",
          "sign");

  private final SqlDialect dialect;
  private final Settings reading;
  private final List<String> names;

  /** The quoted names of the columns inside such functions. */
  private final Set<String> stepped = new HashSet<>();

  ColumnSql(ModelFrame frame, Settings reading, SqlDialect dialect) {
    this.dialect = dialect;
    this.reading = reading;
    names = frame.columns().stream().map(Column::name).collect(Collectors.toList());
    frame.variables().forEach(variable -> findStepped(variable.expression(), false));
    frame.groupings().forEach(factor -> factor.parts().forEach(part -> findStepped(part, true)));
  }

  private void findStepped(Syntax node, boolean inStep) {
    if (node.kind != Syntax.Kind.NAME) {
      node.arguments.forEach(
          argument -> findStepped(argument, inStep || STEPS.contains(node.text)));
    } else if (inStep) {
      stepped.add(quoted(node));
    }
  }

  /** As the fit's table spelt it. */
  private String quoted(Syntax name) {
    return dialect.name(names.get(ColumnNames.indexOf(names, name.text, "the model")));
  }

  /** NULL for NaN, an infinity and the fit's numbers for a missing value. */
  String number(Syntax name) {
    String column = quoted(name);
    double[] standIns = new TextOptions(reading, List.of()).missing.numbers();
    // A FLOAT is the decimal that it prints as, or else 0.2 would be more than 0.2.
    boolean byDigits =
        !reading.isOn(Option.BINARY_FLOATS) && (stepped.contains(column) || standIns.length > 0);
    String x = dialect.toNumber(byDigits ? dialect.toText(column) : column);
    String finite = Cases.only("ABS(" + dialect.toNumber(column) + ") < 1E308", x);
    for (double standIn : standIns) {
      finite = "NULLIF(" + finite + ", " + dialect.literal(standIn) + ")";
    }
    return finite;
  }

  /** By its text, since Hive casts every text but a few to TRUE. */
  String truth(Syntax name) {
    Cases cases = new Cases("UPPER(" + dialect.without(text(name, false), "[.]0*$") + ")");
    List.of("'TRUE'", "'T'", "'1'").forEach(word -> cases.when(word, "TRUE"));
    List.of("'FALSE'", "'F'", "'0'").forEach(word -> cases.when(word, "FALSE"));
    return cases.end();
  }

  /**
   * Without the spaces round it, and NULL for the empty text and the fit's words for a missing
   * value. {@code timed} says that the column may hold dates or times.
   */
  String text(Syntax name, boolean timed) {
    String spaces = "[\\x00-\\x20" + dialect.inPattern(WIDE_SPACES) + "]+";
    String text = timed ? timeAsText(quoted(name)) : dialect.toText(quoted(name));
    text = dialect.without(dialect.without(text, "^" + spaces), spaces + "$");
    for (String word : missingWords()) {
      text = "NULLIF(" + text + ", " + dialect.literal(word) + ")";
    }
    return text;
  }

  private Set<String> missingWords() {
    Set<String> words = new LinkedHashSet<>(List.of(""));
    if (reading.has(Option.NA)) {
      words.addAll(reading.list(Option.NA));
      words.add("\\N");
    }
    words.removeIf(word -> word.equals("NULL") && reading.isOn(Option.NULL_IS_LEVEL));
    return words;
  }

  /**
   * An engine writes an instant in the session's zone, and subglm in UTC. Only the type tells it
   * from a text that has an offset, which is taken as written.
   */
  private String timeAsText(String column) {
    String text = dialect.toIsoText(column);
    String inUtc =
        dialect.toIsoText("CAST(" + text + " AS TIMESTAMP WITH TIME ZONE) AT TIME ZONE 'UTC'");
    switch (dialect) {
      case ANSI:
        return new Cases("TYPEOF(" + column + ")")
            .when("'TIMESTAMP WITH TIME ZONE'", inUtc)
            .otherwise(text);
      case POSTGRES:
        return new Cases(dialect.toText("PG_TYPEOF(" + column + ")"))
            .when("'timestamp with time zone'", "REPLACE(" + inUtc + ", 'T', ' ')")
            .when("'timestamp without time zone'", "REPLACE(" + text + ", 'T', ' ')")
            .otherwise(text);
      case HIVE:
        // A TIMESTAMP is an instant in Spark, which has no VARCHAR values, and is none in Hive.
        String instant =
            new Cases("TYPEOF(CAST('' AS VARCHAR(1)))")
                .when("'string'", "'timestamp'")
                .otherwise("'timestamp with local time zone'");
        return new Cases()
            .when("TYPEOF(" + column + ") = " + instant, hiveInUtc(column, text))
            .otherwise(text);
    }
    throw new AssertionError(dialect);
  }

  /** From the seconds since 1970, since Hive and Spark share no function that changes the zone. */
  private String hiveInUtc(String column, String text) {
    String seconds = "UNIX_TIMESTAMP(" + column + ")";
    return dialect.concatenated(
        List.of(
            dialect.toText(dialect.dateOf(seconds + " / 86400E0")),
            "PRINTF(' %02d:%02d:%02d', PMOD("
                + seconds
                + ", 86400) DIV 3600, PMOD("
                + seconds
                + ", 3600) DIV 60, PMOD("
                + seconds
                + ", 60))",
            "REGEXP_EXTRACT(" + text + ", '([.][0-9]*[1-9])', 1)"));
  }
}
