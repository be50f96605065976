package io.subglm.model;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;

/** The options with which new rows are read, so that they mean what the fit's rows meant. */
final class ReadingDefaults {
  private ReadingDefaults() {}

  /** The fit's --na, since a stand-in such as -999 is no value in new rows either. */
  static Settings of(Model model) {
    Settings fit = model.settings();
    return fit.has(Option.NA)
        ? Settings.empty().with(Option.NA, fit.text(Option.NA, ""))
        : Settings.empty();
  }
}
