package io.subglm.io.columnar;

import io.subglm.table.ColumnType;
import io.subglm.table.convert.Floats;
import io.subglm.table.convert.TextOptions;
import io.subglm.table.convert.TimeUnit;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What the cells of a Parquet or ORC column mean, as numbers and as text. */
public final class CellType {
  /** The meanings. Those before STRING are numbers. */
  public enum Kind {
    BOOLEAN,
    INTEGER,
    UNSIGNED,
    /** A float, as the decimal that it prints as. */
    FLOAT,
    /** A float, as its exact value. */
    BINARY_FLOAT,
    DOUBLE,
    DECIMAL,
    /** A count since midnight. */
    TIME,
    STRING,
    UUID,
    DATE,
    /** A count since 1970. An instant is shown in UTC, and a local time as it was written. */
    TIMESTAMP,
    UNUSABLE
  }

  /** Lists, maps, structs and the like. */
  public static final CellType NESTED =
      unusable("is nested or binary; only numbers, booleans, text, dates and times can be used");

  final Kind kind;

  /** The unit in which a TIME is stored. */
  final @Nullable TimeUnit timeUnit;

  /** Why the column is UNUSABLE, as the end of a sentence. */
  final String objection;

  /**
   * The decimal places of a DECIMAL or of a TIMESTAMP's seconds; those by which a TIME is finer
   * than it is wanted; the bits of an UNSIGNED.
   */
  private final int scale;

  private final double unit;

  private CellType(Kind kind, int scale, @Nullable TimeUnit timeUnit, String objection) {
    this.kind = kind;
    this.scale = scale;
    this.timeUnit = timeUnit;
    this.objection = objection;
    unit = Math.pow(10, Math.abs(scale));
  }

  public CellType(Kind kind, int scale) {
    this(kind, scale, null, "");
  }

  public static CellType of(Kind kind) {
    return new CellType(kind, 0);
  }

  public static CellType time(TimeUnit stored) {
    return new CellType(Kind.TIME, 0, stored, "");
  }

  public static CellType unusable(String objection) {
    return new CellType(Kind.UNUSABLE, 0, null, objection);
  }

  /** The meaning that the options give to a column of this type. */
  CellType under(TextOptions options, String column) {
    TimeUnit wanted = options.timeUnit(column);
    if (timeUnit != null && wanted != null) {
      return new CellType(kind, timeUnit.places - wanted.places, timeUnit, "");
    }
    return kind == Kind.FLOAT && options.binaryFloats ? of(Kind.BINARY_FLOAT) : this;
  }

  boolean isFloat() {
    return kind == Kind.FLOAT || kind == Kind.BINARY_FLOAT;
  }

  /** Whether a cell may have more digits than a double. */
  boolean hasAllDigits() {
    return kind == Kind.INTEGER || kind == Kind.UNSIGNED || kind == Kind.DECIMAL;
  }

  double widen(float value) {
    return kind == Kind.FLOAT ? Floats.widen(value) : value;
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
      case BINARY_FLOAT:
        return widen(Float.intBitsToFloat((int) value));
      case TIME:
        return scale < 0 ? (double) value * unit : (double) value / unit;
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
      case TIME:
        return BigDecimal.valueOf(value, scale).stripTrailingZeros().toPlainString();
      case UUID:
        ByteBuffer halves = ByteBuffer.wrap(cells.data[index], cells.from[index], 16);
        return new UUID(halves.getLong(), halves.getLong()).toString();
      case FLOAT:
      case BINARY_FLOAT:
      case DOUBLE:
        double number = number(cells, index);
        if (number == Math.rint(number) && Math.abs(number) < 1e15) {
          return Long.toString((long) number);
        }
        return Double.isNaN(number) ? "" : Double.toString(number);
      case DECIMAL:
        return new BigDecimal(unscaled(cells, index), scale).toPlainString();
      case DATE:
        return LocalDate.ofEpochDay(value).toString();
      case TIMESTAMP:
        long perSecond = (long) unit;
        int nanos = (int) (Math.floorMod(value, perSecond) * (1_000_000_000 / perSecond));
        nanos += cells.nanos[index];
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
