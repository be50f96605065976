package io.subglm.table;

import io.subglm.error.InputException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * The whole numbers from 2^53 on that were read as doubles in columns of levels. A double cannot
 * hold them all, so two of them may have become one level.
 */
public final class LongIntegers implements Serializable {
  private static final long serialVersionUID = 1L;

  /** From here on, doubles skip whole numbers. */
  public static final double LEAST = 0x1p53;

  /** More than a factor can have levels. */
  private static final int MOST_KEPT = 20_000;

  /** From here on, the name of a numeric level has only 15 digits. */
  private static final double LEAST_ABBREVIATED = 1e18;

  private final Map<String, Set<BigInteger>> byColumn = new TreeMap<>();

  /** Returns whether the value is new. */
  public boolean add(String column, BigInteger value) {
    Set<BigInteger> values = byColumn.computeIfAbsent(column, name -> new TreeSet<>());
    return values.size() < MOST_KEPT && values.add(value);
  }

  /** Returns whether any value is new. */
  public boolean combine(LongIntegers other) {
    boolean grown = false;
    for (Map.Entry<String, Set<BigInteger>> column : other.byColumn.entrySet()) {
      for (BigInteger value : column.getValue()) {
        grown |= add(column.getKey(), value);
      }
    }
    return grown;
  }

  /** The number of different ones in a column. */
  public int count(String column) {
    return byColumn.getOrDefault(column, Set.of()).size();
  }

  void clear() {
    byColumn.clear();
  }

  /** Refuses a column in which two have become one level. */
  void requireDistinct() {
    for (Map.Entry<String, Set<BigInteger>> column : byColumn.entrySet()) {
      BigInteger previous = BigInteger.ZERO;
      for (BigInteger value : column.getValue()) {
        if (asLevel(value).equals(asLevel(previous))) {
          throw new InputException(
              String.format(
                  "column '%s' holds the identifiers %s and %s, which are too long to stay apart as"
                      + " numbers; give --text-columns %s",
                  column.getKey(), previous, value, column.getKey()));
        }
        previous = value;
      }
    }
  }

  List<String> cautions() {
    List<String> cautions = new ArrayList<>();
    byColumn.forEach(
        (column, values) ->
            values.stream()
                .filter(value -> !asLevel(value).equals(value))
                .findFirst()
                .ifPresent(
                    value ->
                        cautions.add(
                            String.format(
                                "The identifier %s in column '%s' is too long for a number, so its"
                                    + " level is rounded. --text-columns keeps every digit.",
                                value, column))));
    return cautions;
  }

  private static BigInteger asLevel(BigInteger value) {
    BigDecimal rounded = new BigDecimal(value.doubleValue());
    boolean abbreviated = Math.abs(value.doubleValue()) >= LEAST_ABBREVIATED;
    return (abbreviated ? rounded.round(new MathContext(15)) : rounded).toBigInteger();
  }
}
