package io.subglm.engine.workdir;

import io.subglm.fit.update.SketchFile;
import io.subglm.io.file.Incomplete;
import io.subglm.io.file.Locations;
import io.subglm.model.Model;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;

/** The {@code sketch/} in a model's folder. */
public final class SketchFolder {
  private static final int NO_EXECUTING = 0b110_110_110;

  private SketchFolder() {}

  /** The folder of a model that may be named by its model.json. */
  public static Path modelFolder(Configuration conf, String location) throws IOException {
    Path path = Locations.qualified(conf, location, "--from " + location);
    return path.getName().equals(Model.FILE_NAME) ? path.getParent() : path;
  }

  /** Completes a result that a killed run was putting into the folder. */
  public static void complete(Configuration conf, Path folder, Consumer<String> progress)
      throws IOException {
    FileSystem fs = folder.getFileSystem(conf);
    if (fs.exists(new Path(folder, Incomplete.NAME))
        && fs.exists(new Path(folder, WorkFolder.NAME))) {
      new WorkFolder(conf, folder, progress).close();
    }
  }

  /**
   * Where a killed update has left the model that it was replacing.
   *
   * @throws IOException the fault with which the model could not be read, if there is no such copy
   */
  static String previous(Configuration conf, String location, IOException fault)
      throws IOException {
    Path folder = modelFolder(conf, location);
    FileSystem fs = folder.getFileSystem(conf);
    Path copy = Publication.previousIn(folder);
    try {
      if (fs.exists(new Path(folder, Incomplete.NAME))
          && fs.exists(new Path(copy, Model.FILE_NAME))) {
        return copy.toString();
      }
    } catch (IOException hidden) {
      fault.addSuppressed(hidden);
    }
    throw fault;
  }

  /** Nothing where the file is gone. */
  public static Optional<byte[]> read(Configuration conf, Path folder) throws IOException {
    Path file = new Path(folder, SketchFile.NAME);
    FileSystem fs = file.getFileSystem(conf);
    if (!fs.exists(file)) {
      return Optional.empty();
    }
    try (InputStream in = fs.open(file)) {
      return Optional.of(in.readAllBytes());
    }
  }

  /**
   * Gives the sketch that lies in {@code holder}, if any, the permissions of the model's folder.
   */
  static void protect(FileSystem fs, Path holder, Path modelFolder) throws IOException {
    Path file = new Path(holder, SketchFile.NAME);
    if (fs.exists(file)) {
      FsPermission mode = modeOf(fs, modelFolder);
      fs.setPermission(file, new FsPermission((short) (mode.toShort() & NO_EXECUTING)));
      fs.setPermission(file.getParent(), mode);
    }
  }

  /** Without its native library, Hadoop would start a process to read a local file's mode. */
  private static FsPermission modeOf(FileSystem fs, Path folder) throws IOException {
    if (!Locations.isLocal(folder)
        || !FileSystems.getDefault().supportedFileAttributeViews().contains("posix")) {
      return fs.getFileStatus(folder).getPermission();
    }
    return FsPermission.valueOf(
        "d"
            + PosixFilePermissions.toString(
                Files.getPosixFilePermissions(Paths.get(folder.toUri().getPath()))));
  }
}
