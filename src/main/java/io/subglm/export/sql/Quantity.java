package io.subglm.export.sql;

import java.util.function.UnaryOperator;

/**
 * A number in SQL, where NULL stands for R's NA and NaN. A prediction has no use for an infinite
 * variable, but pmin(a / b, 9) has for an infinite argument, so there are two forms.
 */
final class Quantity {
  /** Infinite where R's value is. */
  final String exact;

  /** NULL there. */
  final String finite;

  Quantity(String exact, String finite) {
    this.exact = exact;
    this.finite = finite;
  }

  /** One that is never infinite. */
  static Quantity of(String finite) {
    return new Quantity(finite, finite);
  }

  boolean mayBeInfinite() {
    return !exact.equals(finite);
  }

  /** A function that keeps finite numbers finite and infinite ones infinite. */
  Quantity map(UnaryOperator<String> function) {
    return new Quantity(function.apply(exact), function.apply(finite));
  }
}
