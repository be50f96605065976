package io.subglm.fit.many;

import io.subglm.design.frame.GroupColumn;
import io.subglm.fit.shared.SharedRows;
import io.subglm.fit.shared.SharedScan;
import io.subglm.step.Scan;
import io.subglm.table.RowTally;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The end of many fits. */
public final class ManyResult {
  /** In the order of the file's lines, and for each line in that of the groups' values. */
  public final List<Member> members;

  /** Absent without {@code --by}. */
  public final @Nullable GroupColumn by;

  /** Of the rows that reached no group. */
  public final RowTally unrouted;

  private final SharedRows rows;

  ManyResult(List<Member> members, SharedRows rows, RowTally unrouted) {
    this.members = members;
    this.rows = rows;
    this.unrouted = unrouted;
    by = rows.by;
  }

  /** Whether the formulas are those of {@code --models}. */
  public boolean hasNamedModels() {
    return !members.get(0).model.isEmpty();
  }

  /**
   * One read in which each of these scans, by {@link Member#number}, gets the rows that the
   * member's fit got.
   */
  public Scan share(Map<Integer, Scan> scans) {
    return new SharedScan(scans, rows, 0);
  }
}
