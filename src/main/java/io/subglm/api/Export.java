package io.subglm.api;

import java.util.List;

/** The result of {@link Subglm#export}. */
public final class Export {
  private final String text;
  private final boolean converged;
  private final List<String> warnings;

  Export(String text, boolean converged, List<String> warnings) {
    this.text = text;
    this.converged = converged;
    this.warnings = List.copyOf(warnings);
  }

  /** The SQL expression or the tariff's CSV, as {@code subglm export} prints it. */
  public String text() {
    return text;
  }

  /** Whether the model did. */
  public boolean converged() {
    return converged;
  }

  /** Among them, what a tariff's bands cost. */
  public List<String> warnings() {
    return warnings;
  }
}
