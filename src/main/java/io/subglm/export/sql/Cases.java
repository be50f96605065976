package io.subglm.export.sql;

/** Builds a CASE expression, which is NULL where nothing matches. */
final class Cases {
  private final String subject;
  private final StringBuilder branches = new StringBuilder();

  /** Its branches have conditions. */
  Cases() {
    this("");
  }

  /** Its branches have values of the subject. */
  Cases(String subject) {
    this.subject = subject.isEmpty() ? "" : " " + subject;
  }

  /** The value where the condition holds, and else NULL. */
  static String only(String condition, String value) {
    return new Cases().when(condition, value).end();
  }

  /** NULL where the truth is unknown. */
  static String either(String truth, String yes, String no) {
    return new Cases(truth).when("TRUE", yes).when("FALSE", no).end();
  }

  Cases when(String match, String result) {
    branches.append(" WHEN ").append(match).append(" THEN ").append(result);
    return this;
  }

  String otherwise(String result) {
    if (branches.length() == 0) {
      return result;
    }
    return "CASE"
        + subject
        + branches
        + (result.equals(Translator.NULL) ? "" : " ELSE " + result)
        + " END";
  }

  String end() {
    return otherwise(Translator.NULL);
  }
}
