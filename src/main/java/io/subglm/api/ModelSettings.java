package io.subglm.api;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;

/**
 * A saved model, and the options of what is to be made of it. Immutable: each method returns new
 * settings.
 *
 * <pre>{@code
 * ModelSettings.of("model/").input("data/").option("by", "region").set("price = price * 1.05")
 * }</pre>
 */
public final class ModelSettings {
  final Settings settings;

  private ModelSettings(Settings settings) {
    this.settings = settings;
  }

  /** Starts from a result folder, or its model.json, on any of Hadoop's file systems. */
  public static ModelSettings of(String location) {
    return new ModelSettings(Settings.empty().with(Option.MODEL, location));
  }

  /** Adds a file, folder or glob on any of Hadoop's file systems. */
  public ModelSettings input(String path) {
    return new ModelSettings(settings.withInput(path));
  }

  /** Sets the folder for an evaluation or a product. */
  public ModelSettings output(String path) {
    return new ModelSettings(settings.with(Option.OUTPUT, path));
  }

  /** For margins, adds a change of a column, as {@code --set} does. */
  public ModelSettings set(String assignment) {
    return new ModelSettings(settings.withItem(Option.SET, assignment));
  }

  /**
   * Sets an option of the command, as {@link FitSettings#option} does for a fit.
   *
   * @throws io.subglm.error.InputException if there is no such option
   */
  public ModelSettings option(String name, Object value) {
    return new ModelSettings(settings.with(FitSettings.optionNamed(name), value));
  }
}
