package io.subglm.engine.workdir;

import io.subglm.error.InputException;
import io.subglm.model.Model;
import java.io.FileNotFoundException;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Finds a model on any of Hadoop's file systems. */
public final class SavedModels {
  private SavedModels() {}

  /** {@code location} is a result folder, or the model.json itself. */
  public static Model load(Configuration conf, String location) throws IOException {
    Path path = new Path(location);
    FileSystem fs = path.getFileSystem(conf);
    try {
      Path file = fs.getFileStatus(path).isDirectory() ? new Path(path, Model.FILE_NAME) : path;
      return Model.read(fs.open(file), file.toString());
    } catch (FileNotFoundException e) {
      throw new InputException("there is no model at " + location, e);
    }
  }
}
