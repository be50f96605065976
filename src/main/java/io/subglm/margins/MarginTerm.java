package io.subglm.margins;

import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;

/** What has a marginal effect: a numeric column, or a factor. */
interface MarginTerm extends Serializable {
  String name();

  /** A factor's levels, of which the first is the reference. A number has none. */
  List<String> levels();

  /** The number of its effects. */
  default int effects() {
    return Math.max(1, levels().size() - 1);
  }

  /** Why a sum of it may not be finite. */
  String whyUndefined();

  /**
   * For one task: adds what is now in {@code rows} to the sums, one for each effect and, within
   * that, each outcome.
   */
  Consumer<Sum[]> adder(Rows rows);
}
