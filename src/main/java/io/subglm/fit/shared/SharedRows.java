package io.subglm.fit.shared;

import io.subglm.design.frame.GroupColumn;
import io.subglm.table.Column;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows that many fits share: their columns, and the groups that they are dealt to. */
public final class SharedRows implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Every scan reads all of these, so that a malformed row is left out of every round or of none.
   */
  public final List<Column> columns;

  public final @Nullable GroupColumn by;

  /** The groups' values in order. Without {@link #by} all rows are one group, whose value is "". */
  public final List<String> groups;

  public final int formulas;
  public final long maxBadRows;

  public SharedRows(
      List<Column> columns,
      @Nullable GroupColumn by,
      List<String> groups,
      int formulas,
      long maxBadRows) {
    this.columns = columns;
    this.by = by;
    this.groups = groups;
    this.formulas = formulas;
    this.maxBadRows = maxBadRows;
  }

  /** One for each formula and group. */
  public int members() {
    return formulas * groups.size();
  }

  /** Members are numbered formula by formula, and within each by group. */
  int groupOf(int member) {
    return member % groups.size();
  }
}
