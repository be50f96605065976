package io.subglm.settings;

/** Every option: a flag {@code --name} on the command line, and a key {@code subglm.name}. */
public enum Option {
  INPUT("PATH", "File, folder or glob. Repeat it for more."),

  INPUT_LIST("FILE", "In place of --input: a list of the input's files, one path a line."),
  TABLE("DB.NAME", "In place of --input: a table of the metastore that hive.metastore.uris names."),
  AS_OF(
      "VERSION|TIME",
      "Read an earlier snapshot of a Delta or Iceberg table. Default: the current one."),
  OUTPUT("DIR", "Folder for the result."),
  OVERWRITE("", "Replace an existing result."),
  REPLACE(
      "WHEN",
      "When --overwrite replaces a result: always (default), or only by a fit that has converged."),
  UPDATABLE("", "Also keep a sketch of each part of the input, which a later --from needs."),
  FROM(
      "DIR",
      "Update that model: take its formula and options, and read only the files that have changed."),
  FORMULA("TEXT", "The model in R's syntax, as in 'y ~ x + factor(g)'."),
  FAMILY(
      "NAME",
      "gaussian (default), binomial, poisson, gamma, inverse-gaussian, quasibinomial, quasipoisson, tweedie, negative-binomial, multinomial, ordinal or mean-only."),
  LINK(
      "NAME",
      "identity, log, logit, probit, cloglog, cauchit, inverse, inverse-squared or sqrt. Default: R's for the family."),
  VAR_POWER("P", "Tweedie variance power. Default: estimated, between 1 and 2."),
  THETA("SIZE", "Negative binomial size. Default: estimated."),
  ZERO_INFLATION("'~ Z'", "For counts: a logit model of the chance that a row is an extra zero."),
  HURDLE("'~ Z'", "For counts: a logit model of being above zero, beside a truncated count."),
  WEIGHTS("EXPR", "Prior weights, as in R: a column, or an expression of columns."),
  SUBSET("EXPR", "Use only the rows where this R expression is true."),
  SE("KIND", "Standard errors: model (default) or robust (HC0)."),
  CLUSTER("A[,B]", "Cluster the standard errors in one or two ways; a^b combines two columns."),
  SEPARATION(
      "RULE", "For rows that only an infinite estimate fits: stop (default, exit code 3) or drop."),
  RIDGE("LAMBDA", "Ridge penalty on the standardised columns; the intercept is free."),
  INCREASING(
      "A,B,..",
      "The terms of these columns may only rise: a factor by its levels, a slope or a smooth."),
  DECREASING("A,B,..", "The same for terms that may only fall."),
  ANOVA("", "Test each term, as R's drop1 does."),
  LAMBDA("L", "Elastic net penalty on glmnet's scale, or cv to choose it by cross-validation."),
  ALPHA("A", "The lasso's share of that penalty, from 0 (ridge) to 1 (default)."),
  FOLDS("K", "Folds of --lambda cv. Default: 10."),
  FOLD_COLUMN("COLUMN", "Each row's fold, from 1 to --folds. Default: a hash of the row."),
  MODELS("FILE", "In place of --formula: lines of 'name: formula', all fitted in shared scans."),
  METHOD("NAME", "anchored (default), weighted or paper."),
  CRITERION("NAME", "leverage, mv, mvc or uniform. Default: leverage for anchored, else mv."),
  PILOT_SIZE("ROWS", "Rows in the uniform pilot sample. Default: chosen."),
  SAMPLE_SIZE("ROWS", "Expected rows in the second stage, over all blocks. Default: chosen."),
  BLOCKS("K", "Blocks that are fitted separately. Default: chosen."),
  SHRINKAGE("RHO", "Share of the sample that is drawn uniformly, in (0, 1]. Default: 0.2."),
  CAP("KIND", "Cap on the scores: none (default), quantile or exact."),
  ALGORITHM(
      "NAME",
      "For paper and weighted: combined (default), pooled (one fit to both stages) or block-pilots (a pilot for each block)."),
  TOLERANCE(
      "SE", "Distance from the full-data fit that is allowed, in standard errors. Default: 0.05."),
  MAX_ROUNDS("N", "Most rounds of subsampling. Default: 12."),
  CHUNKS(
      "auto|always|never",
      "Whether the pilot reads only spread-out chunks. Default: auto, which is on a big table."),
  SEED("N", "Seed of the random draws. Default: 20220101."),
  KEEP_SAMPLE("", "Save the subsample with its weights as sample.csv."),

  SEPARATOR(
      "CHAR", "Field separator, or comma, tab, semicolon, pipe, ctrl-a, space. Default: detected."),
  COMMENT("CHAR", "Pass over the lines that begin with this character."),
  QUOTE(
      "KIND",
      "What may enclose a field: double quotes, or none. Default: double, and none after ctrl-a."),
  ESCAPE("KIND", "How a quote is written inside quotes: double or backslash. Default: detected."),
  DECIMAL("MARK", "Decimal mark: point or comma. Default: detected."),
  ENCODING("NAME", "Character set of text files. Default: UTF-8, or what a byte-order mark says."),
  COLUMNS("A,B,..", "Column names, for text files without a header."),
  TEXT_COLUMNS("A,B,..", "Columns to read as text even where they look like numbers."),
  NA("A,B,..", "The words that mean a missing value. An empty field always does."),
  NULL_IS_LEVEL("", "Read the word NULL in a text column as a level, and not as missing."),
  BINARY_FLOATS("", "Read a FLOAT as its exact binary value, so that 0.2 is 0.200000002980232."),
  TIME_UNITS(
      "A=UNIT,..",
      "Count a column of times of day in seconds, millis, micros or nanos. Default: as first stored."),
  MULTILINE("", "Quoted fields may hold line breaks. Each file is then read by one task."),
  MAX_BAD_ROWS("N", "Skip, count and list up to N malformed rows. Default: 0."),
  SPLIT_SIZE("BYTES", "Input bytes for each map task. Default: chosen."),
  FAN_IN("TASKS", "Most map tasks that feed one reducer; more are merged first. Default: 400."),

  MODEL("DIR", "Folder of a fitted model, or its model.json."),
  KEEP("A,B,..", "Columns to copy beside the predictions, such as an identifier, or '*' for all."),
  OUTPUT_FORMAT("NAME", "Of the predictions: csv (default) or parquet."),
  TYPE(
      "SCALE",
      "What to predict: response (the mean; default), link (the linear predictor), or for a model with zeros count, zero or positive. rows adds the offset, response and weight to link, and matrix also the design matrix."),
  SE_FIT("", "Add each prediction's standard error."),
  INTERVAL("LEVEL", "Add a confidence interval for the prediction, at a level such as 0.95."),
  UNSEEN("RULE", "For a level that the fit did not see: error (default), empty or reference."),
  BY(
      "A,B,..",
      "For fit, the column with one fit for each value. For evaluate, the columns to compare actual and expected by. For margins, the column to average within."),
  TERMS("A,B,..", "The columns whose marginal effects are wanted. Default: all of the model's."),
  RESPONSE(
      "EXPR",
      "A column or an expression. describe shows its mean by level, and a product predicts it."),
  SET("EXPR", "Change a column for the model, as in 'price = price * 1.05'. Repeat it for more."),
  FORMAT(
      "NAME", "What to export: sql (an expression for the mean) or tariff (relativities as CSV)."),
  DIALECT("NAME", "Of the SQL: ansi (default), postgres, or hive for Hive and Spark."),
  SCALE("S", "Multiply the product by this, such as a loading for large claims. Default: 1."),
  BASELINE("DIR", "An earlier evaluation, against which each column's stability is measured."),
  MAX_BIAS("B", "Exit with code 4 if |actual / expected - 1| is above this."),
  MAX_STABILITY("S", "Exit with code 4 if a column's population stability index is above this."),
  MAX_SHIFT("S", "Exit with code 4 if a coefficient has moved by more standard errors than this."),
  NO_EXPOSURE("", "Read no data for a tariff, and leave its exposures empty."),
  JSON("", "Print the result as JSON."),
  VERBOSE("", "Show Hadoop's own log lines, and stack traces."),
  QUIET("", "Show no progress."),

  CASE("NAME", "The paper's simulation case: 1 to 4, or S1 to S5."),
  ROWS("N", "Rows to simulate."),
  FRESH("", "Simulate new data for each repetition, and measure against the true coefficients."),
  REPETITIONS(
      "N",
      "Fits in each cell, each with the next seed. Default: 100; validate takes it as a limit."),
  FLIGHTS(
      "PATH", "The nycflights13 table, for the airline example. Default: that part is skipped."),
  PARTS(
      "A,B,..",
      "intervals, caps, sample-size, shrinkage, blocks, airline, anchored or fresh. Default: all."),
  CANDIDATE("MODEL", "'family: formula' or 'family(link): formula'. Repeat it for each model."),
  FILES("F", "Files to spread the rows over. Default: 1.");

  private final String label;
  private final String description;

  Option(String label, String description) {
    this.label = label;
    this.description = description;
  }

  /** The name without its prefix, as in {@code pilot-size}. */
  public String word() {
    return Words.of(this);
  }

  public String flag() {
    return "--" + word();
  }

  /** The Hadoop configuration key. */
  public String key() {
    return "subglm." + word();
  }

  /** Whether the flag stands alone, without a value. */
  public boolean isSwitch() {
    return label.isEmpty();
  }

  /** Whether the flag may be given several times, each adding to a list. */
  public boolean isRepeatable() {
    return this == INPUT || this == CANDIDATE || this == SET;
  }

  /** What the help shows in place of the value. */
  public String label() {
    return label;
  }

  public String description() {
    return description;
  }
}
