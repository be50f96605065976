package io.subglm.table.convert;

/** What a time of day is counted in, from midnight. */
public enum TimeUnit {
  SECONDS(0),
  MILLIS(3),
  MICROS(6),
  NANOS(9);

  /** The decimal places of a second. */
  public final int places;

  TimeUnit(int places) {
    this.places = places;
  }
}
