package io.subglm.design.frame;

import io.subglm.formula.syntax.Formula;
import io.subglm.table.PartitionFilter;
import java.util.Set;

/** What a formula and the condition of --subset tell about a table before it is opened. */
public final class Subset {
  private Subset() {}

  /** The names that may be columns, in a set of the caller's own. No subset is "". */
  public static Set<String> columnNames(Formula formula, String subset) {
    return formula.names();
  }

  /** The filter of the partitions that hold no row of the subset, where they can be skipped. */
  public static PartitionFilter partitionFilter(Formula formula, String subset) {
    return PartitionFilter.NONE;
  }
}
