package io.subglm.table.convert;

import io.subglm.error.InputException;
import io.subglm.table.ColumnType;
import io.subglm.table.Texts;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The verdict on one column: its type and decimal mark, or why it cannot be used as it is. */
public final class ColumnProfile implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ColumnType type;
  private final DecimalMark mark;
  private final boolean mayBeText;
  private final @Nullable String doubt;
  private boolean provisional;
  private @Nullable TimeUnit timeUnit;

  public ColumnProfile(
      ColumnType type, DecimalMark mark, boolean mayBeText, @Nullable String doubt) {
    this.type = type;
    this.mark = mark;
    this.mayBeText = mayBeText;
    this.doubt = doubt;
  }

  /** A column whose type is declared. */
  public static ColumnProfile of(ColumnType type) {
    return new ColumnProfile(type, DecimalMark.PROBABLY_POINT, false, null);
  }

  /** A column of times of day. */
  public static ColumnProfile ofTimes(TimeUnit unit) {
    ColumnProfile profile = of(ColumnType.NUMBER);
    profile.timeUnit = unit;
    return profile;
  }

  /** The same verdict, for a column that is not known to have a value where it was looked at. */
  public ColumnProfile provisional() {
    ColumnProfile profile = new ColumnProfile(type, mark, mayBeText, doubt);
    profile.timeUnit = timeUnit;
    profile.provisional = true;
    return profile;
  }

  public boolean isProvisional() {
    return provisional;
  }

  /** Null unless the column holds times of day. */
  public @Nullable TimeUnit timeUnit() {
    return timeUnit;
  }

  /** Whether the type is the same however a formula uses the column. */
  public boolean hasOneType() {
    return doubt == null && (!mayBeText || type == ColumnType.TEXT);
  }

  /**
   * A column that is stored as strings. Where its least and greatest are numbers, it may hold codes
   * or amounts, and the user must say which.
   */
  public static ColumnProfile ofStrings(String name, List<String> extremes, TextOptions options) {
    ColumnEvidence seen = new ColumnEvidence();
    NumberParser parser = new NumberParser();
    for (String text : extremes) {
      if (!options.missing.inNumbers(Texts.trim(text))) {
        seen.accept(Texts.trim(text), parser);
      }
    }
    if (seen.isEmpty() || seen.words > seen.dressedNumbers) {
      return of(ColumnType.TEXT);
    }
    if (options.decimal != null) {
      return new ColumnProfile(ColumnType.NUMBER, options.decimal, true, null);
    }
    String doubt =
        String.format(
            "column '%s' is stored as text but runs from %s to %s; give --text-columns if it is"
                + " a factor, or --decimal to read it as numbers",
            name, Texts.show(extremes.get(0)), Texts.show(extremes.get(1)));
    return new ColumnProfile(ColumnType.TEXT, DecimalMark.PROBABLY_POINT, true, doubt);
  }

  /** A column that no model can use, for the reason that the message gives. */
  public static ColumnProfile unusable(String message) {
    return new ColumnProfile(ColumnType.TEXT, DecimalMark.PROBABLY_POINT, false, message);
  }

  /** The type. Where the formula uses the column only as text, a mixed or doubtful one is text. */
  public ColumnType type(boolean usedAsText) {
    if (usedAsText && mayBeText) {
      return ColumnType.TEXT;
    }
    if (doubt != null) {
      throw new InputException(doubt);
    }
    return type;
  }

  public DecimalMark mark() {
    return mark;
  }
}
