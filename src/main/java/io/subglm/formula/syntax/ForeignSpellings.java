package io.subglm.formula.syntax;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** How a formula here says what users of Python, Stata and SQL are used to writing. */
public final class ForeignSpellings {
  private static final Map<String, String> FUNCTIONS =
      table(
          "C", "factor(x), or relevel(factor(x), \"level\") to choose the reference",
          "Q", "a name with spaces or signs in `backquotes`",
          "ln np.log", "log(x)",
          "np.exp", "exp(x)",
          "np.sqrt", "sqrt(x)",
          "np.log1p", "log1p(x)",
          "pow power np.power", "x^2, in a formula as I(x^2)",
          "ceil np.ceil", "ceiling(x)",
          "mod", "x %% y",
          "cr", "ns(x, df)",
          "center standardize", "scale(x)",
          "cond if iif np.where", "ifelse(test, yes, no)",
          "coalesce nvl ifnull fillna", "ifelse(is.na(x), 0, x)",
          "missing mi isnull isna np.isnan", "is.na(x)",
          "inlist isin", "x %in% c(1, 2)",
          "inrange", "x >= 1 & x <= 2",
          "least np.minimum", "pmin(x, y)",
          "greatest np.maximum", "pmax(x, y)",
          "lower", "tolower(x)",
          "upper", "toupper(x)",
          "len strlen", "nchar(x)",
          "not", "'!'");

  private static final Map<String, String> OPERATORS =
      table(
          "and", "'&'",
          "or", "'|'",
          "not", "'!', as in !(x %in% c(1, 2))",
          "in", "x %in% c(1, 2)",
          "is", "is.na(x) or !is.na(x)",
          "between", "x >= 1 & x <= 2",
          "like", "substr(x, 1, 2) == \"ab\"",
          "case", "ifelse(test, yes, no)",
          "if", "ifelse(test, yes, no), or choose rows with --subset");

  private ForeignSpellings() {}

  /** From pairs of words, with spaces between them, and what to write for any of those. */
  private static Map<String, String> table(String... pairs) {
    Map<String, String> table = new HashMap<>();
    for (int p = 0; p < pairs.length; p += 2) {
      for (String word : pairs[p].split(" ", -1)) {
        table.put(word, pairs[p + 1]);
      }
    }
    return table;
  }

  /** The advice for a function that the library lacks. */
  public static Optional<String> ofFunction(String name) {
    return advice(FUNCTIONS, name, name + "()");
  }

  /** The advice for a word that was meant as an operator. */
  static Optional<String> ofOperator(String word) {
    return advice(OPERATORS, word, "'" + word + "'");
  }

  private static Optional<String> advice(Map<String, String> table, String word, String shown) {
    return Optional.ofNullable(table.getOrDefault(word, table.get(word.toLowerCase(Locale.ROOT))))
        .map(ours -> "in place of " + shown + " write " + ours);
  }
}
