package io.subglm.cli;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.settings.Option;
import java.io.IOException;
import java.util.List;

/** {@code subglm fit}. */
final class FitCommand implements Command {
  static final List<Option> OPTIONS =
      Command.join(
          List.of(
              List.of(Option.INPUT, Option.OUTPUT, Option.OVERWRITE, Option.REPLACE),
              MODEL_OPTIONS,
              List.of(Option.CLUSTER, Option.SEPARATION),
              List.of(Option.ANOVA, Option.LAMBDA, Option.ALPHA, Option.FOLDS, Option.FOLD_COLUMN),
              List.of(Option.MODELS, Option.BY),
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
  public ExitCode run(Invocation invocation) throws IOException {
    return invocation.show(
        Chain.fitAll(invocation.conf, invocation.settings, invocation::progress));
  }
}
