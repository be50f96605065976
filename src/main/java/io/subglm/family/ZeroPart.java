package io.subglm.family;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;

/** What a model of counts does about its zeros. */
public enum ZeroPart {
  NONE,
  /** With a chance π a row is an extra zero, and else a count, which may be zero too. */
  INFLATION,
  /** With a chance π a row is above zero, and then it is a count that is truncated there. */
  HURDLE;

  /** From --zero-inflation and --hurdle. */
  public static ZeroPart of(Settings settings) {
    if (settings.has(Option.ZERO_INFLATION) && settings.has(Option.HURDLE)) {
      throw new InputException("give --zero-inflation or --hurdle, and not both");
    }
    return settings.has(Option.HURDLE)
        ? HURDLE
        : settings.has(Option.ZERO_INFLATION) ? INFLATION : NONE;
  }

  /** The option that asks for it. */
  public Option option() {
    return this == HURDLE ? Option.HURDLE : Option.ZERO_INFLATION;
  }
}
