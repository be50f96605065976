package io.subglm.api;

import io.subglm.margins.Margin;
import java.util.Optional;

/** An average over rows: a marginal effect, or the mean prediction. */
public final class Average {
  private final Margin margin;

  Average(Margin margin) {
    this.margin = margin;
  }

  /** The column or factor that has the effect. Empty for a mean prediction. */
  public Optional<String> term() {
    return Optional.ofNullable(margin.term);
  }

  /** The level that is compared with the factor's first. Empty for a slope. */
  public Optional<String> level() {
    return Optional.ofNullable(margin.level);
  }

  /** The rows' value in the column of the option {@code by}. Empty without that. */
  public Optional<String> group() {
    return Optional.ofNullable(margin.group);
  }

  /** The class whose probability is averaged. Empty unless the model has classes. */
  public Optional<String> outcome() {
    return Optional.ofNullable(margin.outcome);
  }

  public double estimate() {
    return margin.estimate;
  }

  /** By the delta method. NaN where the model gives none, and a warning then says why. */
  public double standardError() {
    return margin.standardError;
  }
}
