package io.subglm.table.convert;

/** How a quote is written inside quotes. */
public enum QuoteEscape {
  /** As two quotes, by RFC 4180. */
  DOUBLE,
  /** After a backslash, as Spark and R's write.table do. Two backslashes are one. */
  BACKSLASH
}
