package io.subglm.stored;

import java.io.IOException;

/** Stored bytes are not what this build of subglm wrote, so a further try would read the same. */
public final class DamagedException extends IOException {
  private static final long serialVersionUID = 1L;

  /** {@code source} names the bytes, and {@code reason} is as in "its checksum is wrong". */
  public DamagedException(String source, String reason) {
    super(
        source
            + " is damaged, or was not written by this build of subglm: "
            + reason
            + ". To start afresh, delete any folder _subglm in the --output, and run the command again");
  }
}
