package io.subglm.cli;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.settings.Option;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code subglm fit}. */
final class FitCommand implements Command {
  private static final List<Option> UPDATE_OPTIONS = List.of(Option.UPDATABLE, Option.FROM);
  private static final List<Option> GROUP_OPTIONS = List.of(Option.CLUSTER, Option.SEPARATION);
  private static final List<Option> CHOICE_OPTIONS =
      List.of(
          Option.ANOVA,
          Option.LAMBDA,
          Option.ALPHA,
          Option.FOLDS,
          Option.FOLD_COLUMN,
          Option.MODELS,
          Option.BY);

  static final List<Option> OPTIONS =
      Command.join(
          List.of(
              List.of(Option.INPUT, Option.OUTPUT, Option.OVERWRITE, Option.REPLACE),
              UPDATE_OPTIONS,
              MODEL_OPTIONS,
              GROUP_OPTIONS,
              CHOICE_OPTIONS,
              SAMPLING_OPTIONS,
              READING_OPTIONS,
              List.of(Option.FAN_IN, Option.KEEP_SAMPLE, Option.JSON)));

  @Override
  public String name() {
    return "fit";
  }

  @Override
  public String purpose() {
    return "Fit a model: pilot, subsample and combine.";
  }

  @Override
  public String example() {
    return "--input data/ --output model/ --family poisson --formula 'y ~ .'";
  }

  @Override
  public List<Option> options() {
    return OPTIONS;
  }

  @Override
  public Map<String, List<Option>> headings() {
    Map<String, List<Option>> headings = new LinkedHashMap<>();
    headings.put(
        "To begin with",
        List.of(
            Option.INPUT,
            Option.OUTPUT,
            Option.FORMULA,
            Option.FAMILY,
            Option.WEIGHTS,
            Option.OVERWRITE));
    headings.put("The model and its errors", Command.join(List.of(MODEL_OPTIONS, GROUP_OPTIONS)));
    headings.put("Choosing among models", CHOICE_OPTIONS);
    headings.put("Keeping a model current", UPDATE_OPTIONS);
    headings.put("Sampling and accuracy", SAMPLING_OPTIONS);
    headings.put("Reading the input", READING_OPTIONS);
    return headings;
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    return invocation.show(
        Chain.fitAll(invocation.conf, invocation.settings, invocation::progress));
  }
}
