package io.subglm.engine.mapreduce;

import io.subglm.engine.workdir.OutputFolder;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.engine.workdir.SketchFolder;
import io.subglm.error.InputException;
import io.subglm.formula.syntax.Formula;
import io.subglm.io.file.Locations;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The model that --from names, and the options of the fit that carries it on. */
final class EarlierFit {
  private static final List<Option> INPUTS = List.of(Option.INPUT, Option.INPUT_LIST, Option.TABLE);

  /** They were meant for the earlier run alone. */
  private static final List<Option> NOT_INHERITED =
      List.of(Option.OUTPUT, Option.AS_OF, Option.FROM);

  /** They mean something else, or nothing, under another family. */
  private static final List<Option> OF_THE_FAMILY =
      List.of(Option.LINK, Option.THETA, Option.VAR_POWER, Option.ZERO_INFLATION, Option.HURDLE);

  /** These leave a part's rows and sums as they are. A change of any other needs a whole fit. */
  private static final Set<Option> FREE =
      EnumSet.of(
          Option.INPUT,
          Option.INPUT_LIST,
          Option.TABLE,
          Option.AS_OF,
          Option.OUTPUT,
          Option.OVERWRITE,
          Option.REPLACE,
          Option.UPDATABLE,
          Option.FROM,
          Option.RIDGE,
          Option.INCREASING,
          Option.DECREASING,
          Option.LAMBDA,
          Option.ALPHA,
          Option.METHOD,
          Option.CRITERION,
          Option.PILOT_SIZE,
          Option.SAMPLE_SIZE,
          Option.BLOCKS,
          Option.SHRINKAGE,
          Option.CAP,
          Option.TOLERANCE,
          Option.MAX_ROUNDS,
          Option.CHUNKS,
          Option.SEED,
          Option.MAX_BAD_ROWS,
          Option.SPLIT_SIZE,
          Option.FAN_IN);

  final Model model;
  final Path folder;

  /** As the user has written it. */
  final String location;

  /** Those that are given, and else the model's. */
  final Settings settings;

  private EarlierFit(Configuration conf, Settings given, Consumer<String> progress)
      throws IOException {
    location = given.required(Option.FROM);
    folder = SketchFolder.modelFolder(conf, location);
    SketchFolder.complete(conf, folder, progress);
    model = SavedModels.load(conf, location);
    if (!model.settings().isOn(Option.UPDATABLE)) {
      throw new InputException(
          "the model in "
              + location
              + " has no sketch, which --from needs; fit it once with --updatable");
    }
    Settings merged = inheriting(given).with(Option.UPDATABLE, true);
    boolean inPlace =
        Locations.withoutLinks(folder)
            .equals(Locations.withoutLinks(new OutputFolder(conf, merged).root));
    settings = inPlace ? merged.with(Option.OVERWRITE, true) : merged;
  }

  /** Nothing without --from. */
  static Optional<EarlierFit> of(Configuration conf, Settings given, Consumer<String> progress)
      throws IOException {
    return isGiven(given, Option.FROM)
        ? Optional.of(new EarlierFit(conf, given, progress))
        : Optional.empty();
  }

  private static boolean isGiven(Settings settings, Option option) {
    return !settings.text(option, "").isBlank();
  }

  /**
   * An empty value takes an option back, except where it names no input or lists no missing word.
   */
  private Settings inheriting(Settings given) {
    List<Option> dropped = new ArrayList<>(NOT_INHERITED);
    if (INPUTS.stream().anyMatch(input -> isGiven(given, input))) {
      dropped.addAll(INPUTS);
    }
    if (given.has(Option.FAMILY) && differ(Option.FAMILY, given, model.settings())) {
      dropped.addAll(OF_THE_FAMILY);
    }
    if (given.has(Option.LAMBDA) && !isGiven(given, Option.LAMBDA)) {
      dropped.add(Option.ALPHA);
    }
    Settings own = given;
    for (Option option : given.asMap().keySet()) {
      if (!isGiven(given, option) && option != Option.NA && option != Option.SEPARATOR) {
        own = own.without(option);
        dropped.addAll(INPUTS.contains(option) ? List.of() : List.of(option));
      }
    }
    Settings inherited = model.settings();
    for (Option option : dropped) {
      inherited = inherited.without(option);
    }
    return own.over(inherited);
  }

  /** The first option that makes this fit another model than the earlier one, in words. */
  Optional<String> change() {
    Settings before = model.settings();
    // The options from --model on are those of other commands.
    return EnumSet.range(Option.INPUT, Option.FAN_IN).stream()
        .filter(option -> !FREE.contains(option) && differ(option, settings, before))
        .findFirst()
        .map(
            option ->
                option.flag()
                    + " was "
                    + (before.has(option) ? "'" + before.text(option, "") + "'" : "not set"));
  }

  private static boolean differ(Option option, Settings one, Settings other) {
    return !meaningOf(option, one).equals(meaningOf(option, other));
  }

  private static Object meaningOf(Option option, Settings settings) {
    if (option.isSwitch()) {
      return settings.isOn(option);
    } else if (!settings.has(option)) {
      return false;
    }
    String text = settings.text(option, "");
    switch (option) {
      case FORMULA:
        return Formula.parse(text).exactly();
      case FAMILY:
      case LINK:
        return text.strip().toLowerCase(Locale.ROOT).replaceAll("[._]", "-");
      default:
        return text;
    }
  }
}
