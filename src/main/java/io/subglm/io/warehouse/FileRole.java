package io.subglm.io.warehouse;

/** What a table's names and metadata say of a file in its folders. */
enum FileRole {
  CURRENT(""),
  /** Bookkeeping, which is passed over. */
  NOT_DATA(""),
  /** Written by a job that failed or is still running. */
  UNCOMMITTED(""),
  UNKNOWN(""),
  REPLACED("has been replaced or removed"),

  ROWS_DELETED("has rows that were deleted or changed since");

  /** Why the file cannot be read as it is; empty where it can. */
  final String objection;

  FileRole(String objection) {
    this.objection = objection;
  }
}
