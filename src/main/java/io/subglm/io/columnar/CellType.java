package io.subglm.io.columnar;

import io.subglm.table.ColumnType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** What the cells of a Parquet or ORC column mean, as numbers and as text. */
public final class CellType {
  /** The meanings. UNSUPPORTED covers lists, maps, structs and the like. */
  public enum Kind {
    BOOLEAN,
    INTEGER,
    UNSIGNED,
    FLOAT,
    DOUBLE,
    DECIMAL,
    STRING,
    DATE,
    TIMESTAMP,
    UNSUPPORTED
  }

  final Kind kind;

  /** The decimal places of a DECIMAL or of a TIMESTAMP's seconds; the bits of an UNSIGNED. */
  private final int scale;

  private final double unit;

  public CellType(Kind kind, int scale) {
    this.kind = kind;
    this.scale = scale;
    unit = Math.pow(10, scale);
  }

  public static CellType of(Kind kind) {
    return new CellType(kind, 0);
  }

  ColumnType columnType() {
    if (kind == Kind.BOOLEAN) {
      return ColumnType.LOGICAL;
    }
    return kind.compareTo(Kind.STRING) < 0 ? ColumnType.NUMBER : ColumnType.TEXT;
  }

  /** Converts the cells at the first {@code count} of {@code indexes}. Nulls give any value. */
  void toNumbers(Cells cells, int[] indexes, int count, double[] numbers) {
    long[] longs = cells.longs;
    if (kind == Kind.DOUBLE) {
      for (int i = 0; i < count; i++) {
        numbers[i] = Double.longBitsToDouble(longs[indexes[i]]);
      }
    } else if (kind == Kind.INTEGER || kind == Kind.BOOLEAN) {
      for (int i = 0; i < count; i++) {
        numbers[i] = (double) longs[indexes[i]];
      }
    } else {
      for (int i = 0; i < count; i++) {
        numbers[i] = cells.isNull(indexes[i]) ? 0 : number(cells, indexes[i]);
      }
    }
  }

  /** The nearest double to a cell of a numeric or boolean type. */
  double number(Cells cells, int index) {
    long value = cells.longs[index];
    switch (kind) {
      case DOUBLE:
        return Double.longBitsToDouble(value);
      case FLOAT:
        return Float.intBitsToFloat((int) value);
      case UNSIGNED:
        return value >= 0 ? (double) value : Double.parseDouble(text(cells, index));
      case DECIMAL:
        return decimal(cells, index);
      default:
        return (double) value;
    }
  }

  /** A cell that is no STRING, as a CSV file would have it; "" for NaN. */
  String text(Cells cells, int index) {
    long value = cells.longs[index];
    switch (kind) {
      case BOOLEAN:
        return value == 0 ? "FALSE" : "TRUE";
      case UNSIGNED:
        return Long.toUnsignedString(scale == 32 ? value & 0xFFFFFFFFL : value);
      case FLOAT:
      case DOUBLE:
        double number = number(cells, index);
        if (number == Math.rint(number) && Math.abs(number) < 1e15) {
          return Long.toString((long) number);
        }
        String digits =
            kind == Kind.FLOAT ? Float.toString((float) number) : Double.toString(number);
        return Double.isNaN(number) ? "" : digits;
      case DECIMAL:
        return new BigDecimal(unscaled(cells, index), scale).toPlainString();
      case DATE:
        return LocalDate.ofEpochDay(value).toString();
      case TIMESTAMP:
        long perSecond = (long) unit;
        int nanos = (int) (Math.floorMod(value, perSecond) * (1_000_000_000 / perSecond));
        return LocalDateTime.ofEpochSecond(Math.floorDiv(value, perSecond), nanos, ZoneOffset.UTC)
            .format(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
            .replace('T', ' ');
      default:
        return Long.toString(value);
    }
  }

  private double decimal(Cells cells, int index) {
    long value = cells.longs[index];
    boolean small = true;
    if (cells.holdsBytes()) {
      byte[] bytes = cells.data[index];
      value = bytes[cells.from[index]];
      for (int at = cells.from[index] + 1; at < cells.to[index] && small; at++) {
        value = value << 8 | (bytes[at] & 0xFF);
        small = isExact(value);
      }
    }
    // One division of two exact doubles rounds once.
    return small && isExact(value) && scale >= 0 && scale <= 22
        ? (double) value / unit
        : Double.parseDouble(text(cells, index));
  }

  private static boolean isExact(long value) {
    return value > -(1L << 53) && value < 1L << 53;
  }

  private static BigInteger unscaled(Cells cells, int index) {
    return cells.holdsBytes()
        ? new BigInteger(cells.data[index], cells.from[index], cells.to[index] - cells.from[index])
        : BigInteger.valueOf(cells.longs[index]);
  }
}
