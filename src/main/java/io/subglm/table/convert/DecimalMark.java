package io.subglm.table.convert;

/** How a column writes its numbers. */
public enum DecimalMark {
  /** 1,234.5 */
  POINT,
  /** 1.234,5 */
  COMMA,
  /** Nothing has shown the mark. A point is taken as the mark, and a comma is refused. */
  PROBABLY_POINT,
  /** The same where decimal commas are usual, so that 1.234 is refused too. */
  UNKNOWN
}
