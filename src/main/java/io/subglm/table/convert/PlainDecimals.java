package io.subglm.table.convert;

/**
 * The fast path for numbers such as -12.345678: an optional minus, digits, and at most one decimal
 * mark. The result is the nearest double, or NaN to leave the field to {@link NumberParser}.
 */
public final class PlainDecimals {
  /** A decimal mark that equals no byte. */
  static final int NO_MARK = 256;

  private static final long ZEROS = 0x3030303030303030L;
  private static final long[] TENS = {
    1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000
  };

  /** 10^22 is the largest power of ten that a double holds exactly. */
  private static final int MOST_DECIMALS = 22;

  /** 10^k at 2k, and -10^k at 2k + 1: the sign costs no branch, and -0 keeps it. */
  private static final double[] DIVISORS = new double[2 * MOST_DECIMALS + 2];

  static {
    double power = 1;
    for (int k = 0; k < DIVISORS.length; k += 2) {
      DIVISORS[k] = power;
      DIVISORS[k + 1] = -power;
      power *= 10;
    }
  }

  private PlainDecimals() {}

  /** The bytes must be padded. */
  public static double parse(byte[] bytes, int from, int to, int mark) {
    int negative = (((bytes[from] & 0xFF) ^ '-') - 1) >>> 31;
    from += negative;
    int length = to - from;
    if (length < 1 || length > 8) {
      return parseLong(bytes, from, to, mark, negative);
    }
    long word = (ByteWords.word(bytes, from) ^ ZEROS) << (64 - 8 * length);
    long others = nonDigits(word);
    int decimals = 0;
    if (others != 0) {
      int shift = Long.numberOfTrailingZeros(others) - 7;
      if ((others & (others - 1)) != 0
          || ((word >>> shift) & 0xFF) != (mark ^ '0')
          || length == 1) {
        return Double.NaN;
      }
      // The digits before the mark move up one place, over it.
      long before = (1L << shift) - 1;
      word = ((word & before) << 8) | (word & (~before << 8));
      decimals = 7 - (shift >>> 3);
    }
    // Both are exact, so the division rounds once (Clinger's fast path).
    return (double) valueOf(word) / DIVISORS[2 * decimals + negative];
  }

  /** The same for up to eight digits and nothing else, without a branch; else a negative number. */
  public static long parseWhole(byte[] bytes, int from, int to) {
    int length = to - from;
    long word = (ByteWords.word(bytes, from) ^ ZEROS) << (64 - 8 * length);
    long others = nonDigits(word) >>> 1;
    return valueOf(word) | -others | (long) ((length - 1) | (8 - length)) >> 63;
  }

  private static double parseLong(byte[] bytes, int at, int to, int mark, int negative) {
    if (to - at < 9) {
      return Double.NaN;
    }
    long mantissa = 0;
    int markAt = -1;
    while (at < to) {
      long word = ByteWords.word(bytes, at) ^ ZEROS;
      int digits = Math.min(to - at, ByteWords.firstMarked(nonDigits(word)));
      if (mantissa >= 10_000_000_000L * TENS[8 - digits]) {
        return Double.NaN;
      }
      // Two shifts, since one of 64 places would do nothing.
      mantissa = mantissa * TENS[digits] + valueOf(word << (32 - 4 * digits) << (32 - 4 * digits));
      at += digits;
      if (digits < 8 && at < to) {
        if (bytes[at] != mark || markAt >= 0) {
          return Double.NaN;
        }
        markAt = at++;
      }
    }
    if (markAt < 0 && mantissa >= 1L << 53) {
      // It may be an identifier, of whose lost digits the caller must learn.
      return Double.NaN;
    }
    int decimals = markAt < 0 ? 0 : to - markAt - 1;
    return decimals > MOST_DECIMALS
        ? Double.NaN
        : divide(mantissa, DIVISORS[2 * decimals + negative]);
  }

  /**
   * Divides an integer below 10^18. Beyond 2^53 it is no exact double, so the quotient gets a
   * correction from the exact remainder. That is good to 2^-51 of itself; if the sum rounds alike
   * with 2^-45 more and less, it is the nearest double.
   */
  private static double divide(long mantissa, double divisor) {
    double high = (double) mantissa;
    double quotient = high / divisor;
    if (mantissa < 1L << 53) {
      return quotient;
    }
    double correction =
        (Math.fma(-quotient, divisor, high) + (double) (mantissa - (long) high)) / divisor;
    double value = quotient + correction * (1 + 0x1p-45);
    return value == quotient + correction * (1 - 0x1p-45) ? value : Double.NaN;
  }

  /** Marks the bytes that are not 0 to 9. */
  private static long nonDigits(long word) {
    return ((word + 0x7676767676767676L) | word) & 0x8080808080808080L;
  }

  /** Joins eight digits: in pairs, then in fours, then all. */
  private static long valueOf(long word) {
    word = ((word * (1 + (10 << 8))) >>> 8) & 0x00FF00FF00FF00FFL;
    word = ((word * (1 + (100 << 16))) >>> 16) & 0x0000FFFF0000FFFFL;
    return (word * (1 + (10_000L << 32))) >>> 32;
  }
}
