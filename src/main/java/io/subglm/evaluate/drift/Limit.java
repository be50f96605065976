package io.subglm.evaluate.drift;

import io.subglm.formula.syntax.RNumbers;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.util.Optional;

/** A bound that the user has set on a figure. Without the option, every figure is within it. */
public final class Limit {
  private final Option option;

  /** NaN where there is none. */
  public final double bound;

  public Limit(Settings settings, Option option) {
    this.option = option;
    bound = settings.number(option, Double.NaN);
    if (bound < 0) {
      throw settings.invalid(option, "a number that is not negative");
    }
  }

  public boolean isSet() {
    return !Double.isNaN(bound);
  }

  /** A figure that is not known cannot be shown to be within the limit. */
  public boolean isExceededBy(double figure) {
    return isSet() && !(Math.abs(figure) <= bound);
  }

  /** Says so if the figure, which {@code what} names, exceeds the limit. */
  public Optional<String> check(String what, double figure) {
    return isExceededBy(figure)
        ? Optional.of(
            what
                + " is "
                + Figures.significant(figure, 3)
                + ", and "
                + option.flag()
                + " is "
                + RNumbers.level(bound)
                + ".")
        : Optional.empty();
  }
}
