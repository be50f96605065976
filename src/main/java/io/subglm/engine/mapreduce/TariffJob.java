package io.subglm.engine.mapreduce;

import io.subglm.engine.runtime.LocalRunner;
import io.subglm.error.InputException;
import io.subglm.export.AbsorbedFactor;
import io.subglm.export.Exposures;
import io.subglm.export.Tariff;
import io.subglm.io.Table;
import io.subglm.model.Model;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import io.subglm.step.Outcome;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;

/** Reads a table for the exposures and the bands of a tariff. */
final class TariffJob {
  private TariffJob() {}

  /** The CSV. Without --input, the rows are those that the (first) model was fitted to. */
  static String run(
      Configuration given,
      Settings flags,
      Result saved,
      List<AbsorbedFactor> absorbed,
      Consumer<String> progress,
      Consumer<String> warnings)
      throws IOException {
    Tariff tariff = new Tariff(saved, absorbed);
    Model model = Product.modelsOf(saved).get(0);
    if (flags.isOn(Option.NO_EXPOSURE)) {
      return withoutData(tariff, "--no-exposure reads none", warnings);
    }
    Configuration conf = LocalRunner.tuned(given);
    boolean ownInput = !flags.hasInput();
    Settings settings =
        flags.over(
            ownInput
                ? model.settingsAtItsSnapshot().without(Option.BY)
                : Product.readingDefaultsOf(saved));
    Optional<String> group = model.groupCondition();
    if (group.isPresent() && ownInput) {
      settings =
          settings.with(
              Option.SUBSET, group.get() + " & (" + settings.text(Option.SUBSET, "TRUE") + ")");
    }
    Table table;
    try {
      table = EvaluateJob.openTable(conf, settings, List.of(saved));
    } catch (InputException e) {
      if (!ownInput) {
        throw e;
      }
      String reason =
          "the fit's input cannot be read (" + e.getMessage() + "); --input names another";
      warnings.accept("The exposures are empty, since " + reason + ".");
      return withoutData(tariff, reason, warnings);
    }
    table.notices().forEach(progress);
    table.warnings().forEach(warnings);
    Outcome<Exposures> start =
        Outcome.goOn(tariff.step(settings, FitInput.schemaOf(table), warnings));
    Exposures found = new OneOff(conf, settings, table, progress).finish(start, Exposures.class);
    // A severity may have no price for some of the frequency's rows.
    tariff.check(found, ownInput && saved instanceof Model && !flags.has(Option.SUBSET), warnings);
    return tariff.csv(found, warnings);
  }

  private static String withoutData(Tariff tariff, String reason, Consumer<String> warnings) {
    if (!tariff.numbers().isEmpty()) {
      throw new InputException(
          "the bands of " + Words.listed(tariff.numbers()) + " come from the data, and " + reason);
    }
    return tariff.csv(null, warnings);
  }
}
