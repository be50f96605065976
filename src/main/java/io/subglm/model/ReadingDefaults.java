package io.subglm.model;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.convert.Floats;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The options with which new rows are read, so that they mean what the fit's rows meant. */
final class ReadingDefaults {
  private static final Pattern FRACTION = Pattern.compile("-?\\d+(\\.\\d+|(\\.\\d+)?[eE]-\\d+)");

  private ReadingDefaults() {}

  /**
   * The fit's options that give values their meaning: a stand-in such as -999 is no value in new
   * rows either. A model that has the level NULL keeps it.
   */
  static Settings of(Model model) {
    Settings fit = model.settings();
    List<String> levels = new ArrayList<>();
    model.levels().values().forEach(levels::addAll);
    Settings defaults = Settings.empty();
    if (!fit.has(Option.NA)
        && (levels.contains("NULL") || model.formula().matches("(?s).*[\"']NULL[\"'].*"))) {
      defaults = defaults.with(Option.NULL_IS_LEVEL, true);
    }
    // A model that does not say how it read floats is of a release that took their binary values.
    defaults = defaults.with(Option.BINARY_FLOATS, !needDecimals(levels));
    for (Option option :
        List.of(Option.NA, Option.NULL_IS_LEVEL, Option.BINARY_FLOATS, Option.TIME_UNITS)) {
      if (fit.has(option)) {
        defaults = defaults.with(option, fit.text(option, ""));
      }
    }
    return defaults;
  }

  /** Whether some level is as 0.2, which no float equals, and none is as 0.200000002980232. */
  private static boolean needDecimals(List<String> levels) {
    boolean needed = false;
    for (String level : levels) {
      if (FRACTION.matcher(level).matches()) {
        double value = Double.parseDouble(level);
        // A level has 15 digits.
        boolean isFloat = Math.abs((float) value - value) <= 1e-14 * Math.abs(value);
        if (isFloat && Floats.widen((float) value) != value) {
          return false;
        }
        needed |= !isFloat;
      }
    }
    return needed;
  }
}
