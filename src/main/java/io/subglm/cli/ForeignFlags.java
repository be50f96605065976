package io.subglm.cli;

import io.subglm.settings.Option;
import java.util.List;
import java.util.Optional;

/** Flags that users of other programs try, and how the same is said here. */
enum ForeignFlags {
  OFFSET(Option.FORMULA, "an offset is a term of --formula, as in 'y ~ x + offset(z)'", "offset"),
  EXPOSURE(
      Option.FORMULA,
      "exposure is a term of --formula, as in 'y ~ x + offset(log(exposure))'",
      "exposure"),
  ABSORB(
      Option.FORMULA,
      "absorbed effects follow a bar in --formula, as in 'y ~ x | firm'",
      "absorb",
      "fe"),
  NO_CONSTANT(Option.FORMULA, "write - 1 in --formula", "noconstant", "no-intercept"),
  OUTPUT_FORMAT(
      Option.OUTPUT_FORMAT,
      "the input's format is detected, and --output-format chooses that of the predictions",
      "format"),
  FORMAT(
      Option.JSON,
      "the input's format is detected, and --json prints the result as JSON",
      "format",
      "input-format"),
  DATA(Option.INPUT, "--input names the table", "data", "using"),
  WHERE(
      Option.SUBSET, "--subset chooses rows, as in --subset 'age >= 18'", "where", "if", "filter"),
  ROBUST(Option.CLUSTER, "write --se robust, or --cluster COLUMN", "robust", "vce", "cov-type"),
  WEIGHTS(Option.WEIGHTS, "write --weights", "var-weights", "sample-weight", "aweight"),
  AT(Option.SET, "--set gives a column a value, as in --set 'age = 40'", "at"),
  DYDX(Option.TERMS, "--terms chooses the columns", "dydx", "variables"),
  GROUP(Option.BY, "write --by", "group-by", "groupby", "over"),
  DELIMITER(Option.SEPARATOR, "write --separator", "sep", "delimiter", "delim");

  /** The advice holds for the commands that have this option. */
  private final Option option;

  private final String advice;
  private final String words;

  ForeignFlags(Option option, String advice, String... words) {
    this.option = option;
    this.advice = advice;
    this.words = String.join(" ", words);
  }

  /** The first advice for a flag that a command with these options does not take. */
  static Optional<String> adviceFor(String flag, List<Option> options) {
    String word = flag.replaceFirst("^-+", "").replace('_', '-');
    for (ForeignFlags foreign : values()) {
      if (options.contains(foreign.option) && List.of(foreign.words.split(" ")).contains(word)) {
        return Optional.of(foreign.advice);
      }
    }
    return Optional.empty();
  }
}
