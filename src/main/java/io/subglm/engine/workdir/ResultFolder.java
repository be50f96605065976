package io.subglm.engine.workdir;

import io.subglm.error.InputException;
import io.subglm.io.InputFile;
import io.subglm.model.Model;
import io.subglm.report.ResultFiles;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;

/**
 * The --output folder: whether a fit may write there, and how its result takes the old one's place.
 */
public final class ResultFolder {
  /** The stage that holds a whole result while its files are moved out. */
  private static final String PUBLISHING = "publishing";

  private final Configuration conf;
  final FileSystem fs;
  public final Path root;
  final String shown;

  public ResultFolder(Configuration conf, Settings settings) throws IOException {
    this.conf = conf;
    shown = settings.required(Option.OUTPUT);
    try {
      Path given = new Path(shown);
      fs = given.getFileSystem(conf);
      root = fs.makeQualified(given);
    } catch (IllegalArgumentException | UnsupportedFileSystemException e) {
      throw new InputException("--output " + shown + " is not a usable path: " + e.getMessage(), e);
    }
  }

  /** Refuses a folder that holds input files, or whose result would be read as input next time. */
  public void checkApartFrom(Settings settings, List<InputFile> files) throws IOException {
    String inside = resolved(root);
    for (InputFile file : files) {
      if (resolved(new Path(file.path())).startsWith(inside)) {
        throw new InputException(
            "--output " + shown + " holds the input; give it a folder of its own");
      }
    }
    for (String input : settings.list(Option.INPUT)) {
      if (input.contains("{") || input.contains("}")) {
        continue;
      }
      Path path = new Path(input);
      String folder = resolved(path.getFileSystem(conf).makeQualified(path));
      if (inside.startsWith(folder)
          && !inside.substring(folder.length() - 1).matches(".*/[._].*")) {
        throw new InputException(
            "--output "
                + shown
                + " is inside --input "
                + input
                + ", where the result would be read as data");
      }
    }
  }

  /** The path without links, and with a closing slash. */
  private static String resolved(Path path) throws IOException {
    String text =
        "file".equals(path.toUri().getScheme())
            ? new File(path.toUri().getPath()).getCanonicalPath()
            : path.toString();
    return text.endsWith("/") ? text : text + "/";
  }

  public boolean hasWork() throws IOException {
    return fs.exists(new Path(root, WorkFolder.NAME));
  }

  void checkIsFolder() throws IOException {
    for (Path path = root; path != null; path = path.getParent()) {
      if (fs.exists(path)) {
        if (!fs.getFileStatus(path).isDirectory()) {
          throw new InputException(
              "--output " + shown + " must be a folder, but " + path.getName() + " is a file");
        }
        break;
      }
    }
  }

  /** Locks the folder, and completes a publication that a crash cut short. */
  public WorkFolder lock(Consumer<String> progress) throws IOException {
    checkIsFolder();
    if (!hasWork() && fs.exists(root)) {
      // A folder that is refused is not written to at all.
      ownFiles();
    }
    WorkFolder work = new WorkFolder(conf, root, progress);
    try {
      if (work.isDone(work.stage(PUBLISHING))) {
        moveOut(work);
        progress.accept("completed the result that an earlier run was writing");
      }
      return work;
    } catch (IOException | RuntimeException e) {
      work.close();
      throw e;
    }
  }

  /** Refuses someone else's files, and without --overwrite an earlier result. */
  public void checkWritable(Settings settings) throws IOException {
    if (!ownFiles().isEmpty() && !settings.isOn(Option.OVERWRITE)) {
      throw new InputException(shown + " already holds a model; --overwrite replaces it");
    }
  }

  /** The names that the earlier result may have, if there is one. Any other file is refused. */
  private Set<String> ownFiles() throws IOException {
    Set<String> own = Set.of();
    if (fs.exists(new Path(root, Model.FILE_NAME))) {
      try {
        own = ResultFiles.namesOf(load().settings());
      } catch (InputException e) {
        throw new InputException(refusal(Model.FILE_NAME), e);
      }
    }
    for (FileStatus file : fs.listStatus(root)) {
      String name = file.getPath().getName();
      // Files such as .DS_Store and .gitkeep do no harm, and are left alone.
      boolean known =
          file.isDirectory()
              ? name.equals(WorkFolder.NAME)
              : own.contains(name) || name.startsWith(".");
      if (!known) {
        throw new InputException(refusal(name));
      }
    }
    return own;
  }

  private String refusal(String name) {
    return "--output "
        + shown
        + " holds "
        + name
        + ", which is no part of a subglm result; give the result a folder of its own";
  }

  /** Moves a stage's result into place and removes all other stages. */
  public Model publish(WorkFolder work, Path stage) throws IOException {
    work.checkLock();
    for (String name : ownFiles()) {
      if (!fs.exists(new Path(stage, name))) {
        fs.delete(new Path(root, name), false);
      }
    }
    work.commit(stage, work.stage(PUBLISHING));
    moveOut(work);
    return load();
  }

  /** model.json goes last: until then it is the old model, or absent. */
  private void moveOut(WorkFolder work) throws IOException {
    Path stage = work.stage(PUBLISHING);
    Path model = new Path(stage, Model.FILE_NAME);
    for (FileStatus file : fs.listStatus(stage, path -> !path.getName().startsWith("_"))) {
      if (!file.getPath().getName().equals(Model.FILE_NAME)) {
        replace(file.getPath());
      }
    }
    if (fs.exists(model)) {
      replace(model);
    }
    work.clear();
  }

  /** Locally a rename replaces its target in one step. HDFS does so only through FileContext. */
  private void replace(Path file) throws IOException {
    Path target = new Path(root, file.getName());
    if (!"file".equals(root.toUri().getScheme()) && fs.exists(target)) {
      try {
        FileContext.getFileContext(root.toUri(), conf)
            .rename(file, target, Options.Rename.OVERWRITE);
        return;
      } catch (UnsupportedFileSystemException e) {
        fs.delete(target, false);
      }
    }
    if (!fs.rename(file, target)) {
      throw new IOException("could not write " + target);
    }
  }

  private Model load() throws IOException {
    return SavedModels.load(conf, root.toString());
  }
}
