package io.subglm.cli;

import io.subglm.engine.mapreduce.EvaluateJob;
import io.subglm.evaluate.Evaluation;
import io.subglm.report.SummaryTable;
import io.subglm.settings.Option;
import java.io.IOException;
import java.util.List;

/** {@code subglm evaluate}. */
final class EvaluateCommand implements Command {
  @Override
  public String name() {
    return "evaluate";
  }

  @Override
  public String purpose() {
    return "Judge saved models on a table: actual against expected, lift, Gini and AUC.";
  }

  @Override
  public String example() {
    return "--model old/ --model new/ --input data/ --output evaluation/ --by region,age";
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
                Option.BY,
                Option.SUBSET,
                Option.UNSEEN,
                Option.BASELINE,
                Option.MAX_BIAS,
                Option.MAX_STABILITY),
            READING_OPTIONS,
            List.of(Option.FAN_IN, Option.JSON)));
  }

  @Override
  public boolean repeats(Option option) {
    return option == Option.MODEL || option.isRepeatable();
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    Evaluation evaluation =
        EvaluateJob.run(invocation.conf, invocation.settings, invocation::progress);
    if (invocation.settings.isOn(Option.JSON)) {
      evaluation.writeJson(invocation.out);
    } else {
      invocation.out.print(Invocation.plain(evaluation.totals()));
      evaluation.notes().forEach(invocation.out::println);
      evaluation
          .distributions()
          .forEach(
              (title, cells) ->
                  invocation.out.print(
                      "\n" + SummaryTable.printable(title) + ":\n" + Invocation.plain(cells)));
      List<List<String>> misfits = evaluation.misfits();
      if (misfits.size() > 1) {
        invocation.out.print(
            "\n"
                + Invocation.plain(misfits)
                + "\nMisfit is about 1 where actual and expected differ only by chance.\n");
      }
      List<List<String>> stabilities = evaluation.stabilities();
      if (stabilities.size() > 1) {
        invocation.out.print(
            "\n" + Invocation.plain(stabilities) + "\n" + Evaluation.STABILITY_SCALE + "\n");
      }
    }
    return invocation.judge(
        evaluation.modelsConverged(), evaluation.warnings, evaluation.limitsExceeded);
  }
}
