package io.subglm.fit.many;

import io.subglm.design.frame.GroupColumn;
import io.subglm.table.RowTally;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The end of many fits. */
public final class ManyResult {
  /** In the order of the file's lines, or of the groups' values. */
  public final List<Member> members;

  /** Absent for {@code --models}. */
  public final @Nullable GroupColumn by;

  /** Of the rows that reached no group. */
  public final RowTally unrouted;

  ManyResult(List<Member> members, @Nullable GroupColumn by, RowTally unrouted) {
    this.members = members;
    this.by = by;
    this.unrouted = unrouted;
  }
}
