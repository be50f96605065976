package io.subglm.api;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.util.ArrayList;
import java.util.List;

/**
 * The options of a fit. Immutable: each method returns new settings.
 *
 * <pre>{@code
 * FitSettings.of("y ~ x + g").input("data/").output("model/").option("family", "poisson")
 * }</pre>
 */
public final class FitSettings {
  final Settings settings;

  private FitSettings(Settings settings) {
    this.settings = settings;
  }

  /** Starts from a formula in R's syntax. */
  public static FitSettings of(String formula) {
    return new FitSettings(Settings.empty().with(Option.FORMULA, formula));
  }

  /** Starts from a file with lines of {@code name: formula}, for {@link Subglm#fitAll}. */
  public static FitSettings ofModels(String path) {
    return new FitSettings(Settings.empty().with(Option.MODELS, path));
  }

  /**
   * Starts from a model that was fitted with the option {@code updatable}, for {@link
   * Subglm#update}.
   */
  public static FitSettings from(String model) {
    return new FitSettings(Settings.empty().with(Option.FROM, model));
  }

  /** Adds a file, folder or glob on any of Hadoop's file systems. */
  public FitSettings input(String path) {
    return new FitSettings(settings.withInput(path));
  }

  /** In place of an input: the table {@code DB.NAME} of the configuration's Hive metastore. */
  public FitSettings table(String name) {
    return new FitSettings(settings.with(Option.TABLE, name));
  }

  /** Sets the folder for the result. */
  public FitSettings output(String path) {
    return new FitSettings(settings.with(Option.OUTPUT, path));
  }

  /**
   * Sets an option of {@code subglm fit}, by its name without the dashes. A switch takes true, and
   * a list takes text with commas. The fit checks the value.
   *
   * @throws InputException if there is no such option
   */
  public FitSettings option(String name, Object value) {
    return new FitSettings(settings.with(optionNamed(name), value));
  }

  static Option optionNamed(String name) {
    List<String> names = new ArrayList<>();
    for (Option option : Option.values()) {
      if (option.word().equals(name)) {
        return option;
      }
      names.add(option.word());
    }
    throw new InputException(
        "there is no option '"
            + name
            + "'"
            + Words.nearest(name, names).map(near -> "; did you mean " + near + "?").orElse(""));
  }
}
