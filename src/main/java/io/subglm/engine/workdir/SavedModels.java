package io.subglm.engine.workdir;

import io.subglm.error.InputException;
import io.subglm.io.file.Incomplete;
import io.subglm.io.file.Locations;
import io.subglm.model.Model;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Finds a model on any of Hadoop's file systems. */
public final class SavedModels {
  /** A fit replaces its few files in less time than this, so a reader waits so long for it. */
  private static final long REPLACING_MILLIS = 5_000;

  private SavedModels() {}

  /** {@code location} is a result folder, or the model.json itself. */
  public static Model load(Configuration conf, String location) throws IOException {
    Path path = Locations.qualified(conf, location, "the model " + location);
    FileSystem fs = path.getFileSystem(conf);
    Path file;
    try {
      file = isFolder(fs, path) ? new Path(path, Model.FILE_NAME) : path;
    } catch (IllegalArgumentException e) {
      throw Locations.unusable("the model " + location, e);
    }
    // The second try is for a fit that began to replace the model just after the first look.
    for (int tries = 1; ; tries++) {
      awaitWhole(fs, file.getParent());
      try {
        return Model.read(fs.open(file), file.toString());
      } catch (FileNotFoundException e) {
        if (tries == 2 && fs.exists(file)) {
          // Java's word for a local file that may not be read.
          throw e;
        } else if (tries == 2) {
          throw new InputException("there is no model at " + location, e);
        } else if (file.depth() > 1 && !fs.exists(file.getParent())) {
          // A result may have a folder for each of its models.
          awaitWhole(fs, file.getParent().getParent());
        }
      }
    }
  }

  private static boolean isFolder(FileSystem fs, Path path) throws IOException {
    try {
      return fs.getFileStatus(path).isDirectory();
    } catch (FileNotFoundException e) {
      return !path.getName().equals(Model.FILE_NAME);
    }
  }

  private static void awaitWhole(FileSystem fs, Path folder) throws IOException {
    long began = System.currentTimeMillis();
    try {
      for (long now = began; ; now = System.currentTimeMillis()) {
        long marked = fs.getFileStatus(new Path(folder, Incomplete.NAME)).getModificationTime();
        if (now - Math.min(marked, began) > REPLACING_MILLIS) {
          throw Incomplete.error(folder);
        }
        LockSupport.parkNanos(50_000_000);
      }
    } catch (FileNotFoundException unmarked) {
      return;
    }
  }
}
