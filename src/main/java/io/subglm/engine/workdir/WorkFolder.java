package io.subglm.engine.workdir;

import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.runtime.OnShutdown;
import io.subglm.engine.runtime.SideFile;
import io.subglm.engine.runtime.Stored;
import io.subglm.io.file.Locations;
import io.subglm.io.file.Parallel;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.slf4j.LoggerFactory;

/**
 * The locked, private folder that holds a fit's stages until it ends. A stage is written under a
 * name of its run's own and renamed when whole, so a job that outlives its driver touches nothing
 * that a later run reads.
 */
public final class WorkFolder implements Closeable {
  static final String NAME = "_subglm";

  static final String PLAN = "plan";

  /** Marks a whole stage, since an object store renames a folder file by file. */
  private static final String DONE = "_done";

  private static final String ATTEMPT = "attempt-";

  private static final FsPermission OWNER_ONLY = new FsPermission("700");

  final Configuration conf;
  final FileSystem fs;
  final Path root;
  private final FolderLock lock;
  private final OnShutdown unlocking;

  /**
   * Takes the lock, completes a publication that a crash cut short, and drops unfinished stages.
   */
  public WorkFolder(Configuration conf, Path output, Consumer<String> progress) throws IOException {
    this.conf = conf;
    fs = output.getFileSystem(conf);
    root = fs.makeQualified(new Path(output, NAME));
    boolean outputIsNew = !fs.exists(output);
    lock = new FolderLock(fs, root, progress);
    unlocking =
        new OnShutdown(
            OnShutdown.FILES,
            () -> {
              lock.release();
              if (removeIfEmpty(root) && outputIsNew) {
                removeIfEmpty(output);
              }
            });
    try {
      makePrivate(progress);
      if (Publication.resume(this)) {
        progress.accept("completed the result that an earlier run was writing");
      }
      for (FileStatus left : fs.listStatus(root, path -> path.getName().startsWith(ATTEMPT))) {
        if (!LocalRunner.isInUse(conf)) {
          OrphanJob.kill(conf, left.getPath(), progress);
        }
        fs.delete(left.getPath(), true);
      }
    } catch (IOException | RuntimeException e) {
      unlocking.close();
      throw e;
    }
  }

  /** It will hold users' rows. An object store accepts the mode, and then ignores it. */
  private void makePrivate(Consumer<String> progress) throws IOException {
    fs.setPermission(root, OWNER_ONLY);
    // Without its native library, Hadoop would start a process to read a local file's mode.
    if (!Locations.isLocal(root)
        && fs.getFileStatus(root).getPermission().getOtherAction() != FsAction.NONE) {
      progress.accept(
          "Warning: "
              + root
              + " holds rows of the input while this run lasts, and its file system"
              + " has no permissions for folders: whoever may read there can read them.");
    }
  }

  public Path stage(String name) {
    return new Path(root, name);
  }

  /** A file's path from this folder. */
  String nameOf(Path file) {
    return file.toUri().getPath().substring(root.toUri().getPath().length() + 1);
  }

  /**
   * Replaces the output's files with these, as a {@link Publication} does.
   *
   * @param files with the one last that shows readers that a result is there
   */
  public void publish(Map<String, byte[]> files, Set<String> oldNames) throws IOException {
    Publication publication = new Publication(this).remove(oldNames);
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      publication.add(file.getKey(), file.getValue());
    }
    publication.run();
  }

  public boolean isDone(Path stage) throws IOException {
    return fs.exists(new Path(stage, DONE));
  }

  /** Whether the stage is done and has left this file. */
  public boolean holds(Path stage, SideFile<?> file) throws IOException {
    return isDone(stage) && fs.exists(new Path(stage, file.name));
  }

  public <T> T read(Path stage, SideFile<T> file) throws IOException {
    return file.readFrom(conf, stage);
  }

  public <T extends Serializable> void write(Path folder, SideFile<T> file, T content)
      throws IOException {
    Stored.write(content, fs.create(new Path(folder, file.name)));
  }

  /** Makes a finished stage of these objects, each in a file of the given name. */
  public void writeStage(Path stage, Map<String, Serializable> files) throws IOException {
    Path prepared = attempt(stage);
    for (Map.Entry<String, Serializable> file : files.entrySet()) {
      Stored.write(file.getValue(), fs.create(new Path(prepared, file.getKey())));
    }
    commit(prepared, stage);
  }

  /** A folder in which this run alone prepares the stage. */
  public Path attempt(Path stage) throws IOException {
    checkLock();
    return stage(ATTEMPT + lock.token + "-" + stage.getName());
  }

  /** Makes the files in {@code prepared} the finished stage. */
  public void commit(Path prepared, Path stage) throws IOException {
    remove(stage);
    move(prepared, stage);
    markDone(stage);
  }

  /** Makes the finished stage of these files, each under the given name. */
  public void commit(Map<String, Path> files, Path stage) throws IOException {
    remove(stage);
    Parallel.forEach(
        conf,
        new ArrayList<>(files.entrySet()),
        file -> move(file.getValue(), Locations.child(stage, file.getKey())));
    markDone(stage);
  }

  /**
   * Moves a file unless an earlier run has. Where a rename is a copy, a crash can leave both files,
   * and only the source is surely whole.
   */
  public void moveOnce(Path source, Path target) throws IOException {
    if (fs.exists(source)) {
      fs.delete(target, false);
      move(source, target);
    } else if (!fs.exists(target)) {
      throw new IOException(target + " cannot be written, since " + source + " is gone");
    }
  }

  private void move(Path source, Path target) throws IOException {
    if (!fs.exists(target.getParent())) {
      fs.mkdirs(target.getParent());
    }
    if (!fs.rename(source, target)) {
      throw new IOException("could not write " + target);
    }
  }

  void markDone(Path stage) throws IOException {
    fs.create(new Path(stage, DONE)).close();
  }

  void unmark(Path stage) throws IOException {
    checkLock();
    fs.delete(new Path(stage, DONE), false);
  }

  /** The mark goes first, so that a stage which is half removed does not count as done. */
  public void remove(Path stage) throws IOException {
    unmark(stage);
    fs.delete(stage, true);
  }

  /**
   * Removes every stage, unless a publication still needs them. Without the plan, which goes first,
   * no later run trusts the others.
   */
  public void clear() throws IOException {
    if (isDone(stage(Publication.STAGE))) {
      return;
    }
    remove(plan());
    for (FileStatus left : fs.listStatus(root, path -> !FolderLock.isLock(path))) {
      fs.delete(left.getPath(), true);
    }
  }

  /** The stage that the driver writes before any job. */
  public Path plan() {
    return stage(PLAN);
  }

  public void checkLock() throws IOException {
    if (!lock.isHeld()) {
      throw new IOException(
          OnShutdown.hasBegun()
              ? "the run was stopped"
              : "this run has lost its lock on "
                  + root
                  + ", and stops; another may have taken over");
    }
  }

  private boolean removeIfEmpty(Path folder) {
    try {
      return fs.listStatus(folder).length == 0 && fs.delete(folder, false);
    } catch (IOException e) {
      LoggerFactory.getLogger(WorkFolder.class).info("another run has come to {}", folder, e);
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    unlocking.close();
  }
}
