package io.subglm.engine.workdir;

import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.runtime.OnShutdown;
import io.subglm.engine.runtime.SideFile;
import io.subglm.engine.runtime.Stored;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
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

  private final Configuration conf;
  private final FileSystem fs;
  private final Path root;
  private final FolderLock lock;
  private final OnShutdown unlocking;

  public WorkFolder(Configuration conf, Path output, Consumer<String> progress) throws IOException {
    this.conf = conf;
    fs = output.getFileSystem(conf);
    root = new Path(output, NAME);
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
      // It will hold sampled rows, so only its owner may read it.
      fs.setPermission(root, new FsPermission("700"));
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

  public Path stage(String name) {
    return new Path(root, name);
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
    if (!fs.rename(prepared, stage)) {
      throw new IOException("could not write " + stage);
    }
    fs.create(new Path(stage, DONE)).close();
  }

  /** The mark goes first, so that a stage which is half removed does not count as done. */
  public void remove(Path stage) throws IOException {
    checkLock();
    fs.delete(new Path(stage, DONE), false);
    fs.delete(stage, true);
  }

  /** Removes every stage. Without the plan, which goes first, no later run trusts the others. */
  public void clear() throws IOException {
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
