package io.subglm.cli;

import io.subglm.engine.mapreduce.PredictJob;
import io.subglm.predict.PredictionSummary;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.util.List;

/** {@code subglm predict}. */
final class PredictCommand implements Command {
  @Override
  public String name() {
    return "predict";
  }

  @Override
  public String purpose() {
    return "Score rows with a saved model, and write the predictions as CSV or Parquet.";
  }

  @Override
  public String example() {
    return "--model model/ --input data/ --output predictions/ --keep y --interval 0.95";
  }

  @Override
  public List<Option> options() {
    return Command.join(
        List.of(
            List.of(
                Option.MODEL,
                Option.INPUT,
                Option.OUTPUT,
                Option.OVERWRITE,
                Option.OUTPUT_FORMAT,
                Option.SUBSET,
                Option.SET,
                Option.KEEP,
                Option.TYPE,
                Option.SE_FIT,
                Option.INTERVAL,
                Option.UNSEEN),
            READING_OPTIONS,
            List.of(Option.JSON)));
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    // In a configuration that a fit and its predictions share, the key is the fit's.
    Settings settings =
        invocation.flags.has(Option.SUBSET)
            ? invocation.settings
            : invocation.settings.without(Option.SUBSET);
    PredictionSummary summary = PredictJob.run(invocation.conf, settings, invocation::progress);
    if (invocation.settings.isOn(Option.JSON)) {
      summary.write(invocation.out);
    } else {
      invocation.out.println(
          "Rows:              "
              + Figures.count(summary.rowsRead())
              + " read, "
              + Figures.count(summary.rowsPredicted())
              + " predicted");
      if (summary.rowsScored() > 0) {
        invocation.out.println(
            "Deviance:          "
                + Figures.significant(summary.deviance(), 7)
                + " on "
                + Figures.count(summary.rowsScored())
                + " rows, or "
                + Figures.significant(summary.deviance() / summary.rowsScored(), 7)
                + " a row");
      }
    }
    invocation.out.flush();
    invocation.warn(summary.warnings());
    return summary.modelConverged() ? ExitCode.OK : ExitCode.NOT_CONVERGED;
  }
}
