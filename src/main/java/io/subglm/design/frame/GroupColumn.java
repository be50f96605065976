package io.subglm.design.frame;

import io.subglm.formula.column.LevelOrder;
import io.subglm.formula.column.PerLabel;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/** The column of {@code --by}, whose values name the groups as they would a factor's levels. */
public final class GroupColumn implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The group of a row that has no value, or is malformed. */
  public static final int MISSING = -1;

  /** The group of a row whose value has no number. */
  public static final int UNKNOWN = -2;

  public final Column column;

  public GroupColumn(Column column) {
    this.column = column;
  }

  /** The values in the order of a factor's levels. */
  public List<String> sorted(Collection<String> values) {
    return (column.type() == ColumnType.NUMBER ? LevelOrder.OF_NUMBERS : LevelOrder.OF_CODES)
        .sort(values);
  }

  /** One task's means of finding each row's group. */
  public final class Router {
    /** By row of the last batch. */
    public final int[] groups = new int[RowBatch.CAPACITY];

    private final int place;
    private final ToIntFunction<String> groupOf;
    private final PerLabel ofLabel;
    private final Map<Double, Integer> ofNumber = new HashMap<>();

    /** Batches have these columns. {@code groupOf} numbers a value, or gives {@link #UNKNOWN}. */
    public Router(List<Column> columns, ToIntFunction<String> groupOf) {
      place = Column.placeIn(columns, column);
      this.groupOf = groupOf;
      ofLabel = new PerLabel(groupOf::applyAsInt, MISSING);
    }

    public void route(RowBatch batch) {
      boolean text = column.type() == ColumnType.TEXT;
      if (text) {
        ofLabel.use(batch.labels[place]);
      }
      for (int row = 0; row < batch.size(); row++) {
        if (batch.hasFaults() && batch.fault(row) != null) {
          groups[row] = MISSING;
        } else {
          groups[row] = text ? (int) ofLabel.get(batch.codes[place][row]) : ofNumber(batch, row);
        }
      }
    }

    private int ofNumber(RowBatch batch, int row) {
      double value = batch.numbers[place][row];
      Integer group = Double.isNaN(value) ? Integer.valueOf(MISSING) : ofNumber.get(value);
      if (group == null) {
        group = groupOf.applyAsInt(valueAt(batch, row));
        // Unknown values may be countless.
        if (group != UNKNOWN) {
          ofNumber.put(value, group);
        }
      }
      return group;
    }

    /** The name of a row's value, which is not missing. */
    String valueAt(RowBatch batch, int row) {
      if (column.type() == ColumnType.TEXT) {
        return batch.labels[place].get(batch.codes[place][row]);
      }
      double value = batch.numbers[place][row];
      return column.type() == ColumnType.NUMBER
          ? RNumbers.level(value)
          : value == 0 ? "FALSE" : "TRUE";
    }
  }
}
