package io.subglm.margins;

import org.jspecify.annotations.Nullable;

/** An average over one group's rows: a marginal effect, or the mean response itself. */
public final class Margin {
  /** Null without --by. */
  public final @Nullable String group;

  /** Null for the mean response. */
  public final @Nullable String term;

  /** Both are null unless the term is a factor. */
  public final @Nullable String level;

  public final @Nullable String reference;

  /** The class whose probability it is about. Null where the model has a mean. */
  public final @Nullable String outcome;

  public final long rows;
  public final double estimate;

  /** NaN where the model gives none. */
  public final double standardError;

  Margin(
      @Nullable String group,
      @Nullable MarginTerm term,
      int effect,
      @Nullable String outcome,
      long rows,
      double estimate,
      double standardError) {
    boolean factor = term != null && !term.levels().isEmpty();
    this.group = group;
    this.term = term == null ? null : term.name();
    level = term != null && factor ? term.levels().get(effect + 1) : null;
    reference = term != null && factor ? term.levels().get(0) : null;
    this.outcome = outcome;
    this.rows = rows;
    this.estimate = estimate;
    this.standardError = standardError;
  }
}
