package io.subglm.fit.update;

import org.jspecify.annotations.Nullable;

/** A stored sketch is not as it was written. A whole fit can take its place. */
public final class DamagedSketch extends RuntimeException {
  private static final long serialVersionUID = 1L;

  DamagedSketch(String reason, @Nullable Throwable cause) {
    super(reason, cause);
  }
}
