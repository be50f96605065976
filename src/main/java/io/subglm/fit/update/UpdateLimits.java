package io.subglm.fit.update;

import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.fit.problem.FitOptions;
import io.subglm.sampling.importance.Cap;
import io.subglm.sampling.importance.Criterion;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;

/** What an updatable fit cannot go with, and why. */
public final class UpdateLimits {
  private UpdateLimits() {}

  public static void check(FitOptions options) {
    Settings settings = options.settings;
    refuse(
        settings.has(Option.BY),
        "--by",
        "a sketch is kept for one model, and not for each group; fit each group into a folder of its own with --subset");
    refuse(
        settings.has(Option.MODELS),
        "--models",
        "a sketch is kept for one model; fit each formula into a folder of its own");
    refuse(
        !settings.text(Option.METHOD, "anchored").strip().equalsIgnoreCase("anchored"),
        "--method " + settings.text(Option.METHOD, ""),
        "only the anchored method has sums over all rows");
    refuse(
        options.selection.anova,
        "--anova",
        "a term's test needs the sums of all rows at its own estimate");
    refuse(
        options.selection.crossValidates,
        "--lambda cv",
        "it needs each fold's sums along the whole path; give the number that it has chosen");
    refuse(
        options.keyed.clusters,
        "--cluster",
        "each cluster's score would have to be summed again at every new estimate");
    refuse(
        options.keyed.dropsSeparated,
        "--separation drop",
        "a new row can end the separation of old ones, which would then be missing from the sums");
    refuse(
        settings.isOn(Option.KEEP_SAMPLE),
        "--keep-sample",
        "sample.csv takes a read of the whole table");
    refuse(
        options.criterion != Criterion.LEVERAGE,
        "--criterion " + Words.of(options.criterion),
        "only a sample by leverage lasts while the estimate moves");
    refuse(
        options.cap != Cap.NONE,
        "--cap " + Words.of(options.cap),
        "a row of high leverage must stay certain");

    refuse(options.blocks > 1, "--blocks", "one reducer adds the parts' sketches");
  }

  public static void check(ModelFrame frame) {
    refuse(
        !frame.random().isEmpty(),
        "random effects",
        "a factor whose levels grow past a thousand is fitted level by level, without a sketch");
    refuse(
        !frame.absorbed().isEmpty(),
        "absorbed effects (the factors after '|')",
        "they are fitted to all rows, without a sketch");
  }

  /** For a frame that has had its surveys. */
  static void checkLearnt(ModelFrame frame) {
    frame
        .learnt()
        .levels()
        .keySet()
        .forEach(
            expression ->
                refuse(
                    true,
                    "a formula that numbers the levels of " + expression,
                    "a new level would change the numbers of the old rows; list them, as in factor(x, levels = c(...))"));
  }

  private static void refuse(boolean wrong, String what, String reason) {
    if (wrong) {
      throw new InputException("--updatable and --from do not go with " + what + ": " + reason);
    }
  }
}
