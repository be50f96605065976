package io.subglm.step;

import java.io.Serializable;

/** What follows when a chain of steps has reached its result. */
public interface Sequel<A, R> extends Serializable {
  Outcome<R> after(A result);
}
