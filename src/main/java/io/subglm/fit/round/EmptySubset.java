package io.subglm.fit.round;

import io.subglm.error.InputException;

/** No row can be used, since --subset leaves out every one. */
public final class EmptySubset extends InputException {
  private static final long serialVersionUID = 1L;

  EmptySubset(String message) {
    super(message);
  }
}
