package io.subglm.io.file;

import java.io.IOException;
import org.apache.hadoop.fs.Path;

/** The file that lies in a folder while one result takes another's place. */
public final class Incomplete {
  public static final String NAME = "_INCOMPLETE.subglm";

  public static final String EXPLANATION =
      "a run is replacing its files, or was cut short while it did so. The next run with this"
          + " --output completes it";

  private Incomplete() {}

  /** What a reader of the folder is told. */
  public static IOException error(Path folder) {
    return new IOException(DataFile.shown(folder.toString()) + " is incomplete: " + EXPLANATION);
  }
}
