package io.subglm.engine.workdir;

import io.subglm.error.InputException;
import io.subglm.model.Model;
import io.subglm.report.ResultFiles;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;

/** A fit's --output: whether it may write there, and how its result takes the old one's place. */
public final class ResultFolder extends OutputFolder {
  /**
   * Under {@code --replace converged}, the folder for the result of a fit that did not converge.
   */
  static final String UNCONVERGED = "_unconverged";

  /** The stage that holds a whole result while its files are moved out. */
  private static final String PUBLISHING = "publishing";

  private static final String WHAT = "a subglm result";

  /** The length and time of the earlier model.json, and the names of its result's files. */
  private String parsedState = "";

  private Set<String> parsedNames = Set.of();

  /** The values of --replace. */
  private enum Replace {
    ALWAYS,
    CONVERGED
  }

  public ResultFolder(Configuration conf, Settings settings) throws IOException {
    super(conf, settings);
    replaceOf(settings);
  }

  private static Replace replaceOf(Settings settings) {
    return settings.choice(Option.REPLACE, Replace.ALWAYS);
  }

  public boolean hasWork() throws IOException {
    return fs.exists(new Path(root, WorkFolder.NAME));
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
    Path model = new Path(root, Model.FILE_NAME);
    Set<String> own = fs.exists(model) ? namesOf(fs.getFileStatus(model)) : Set.of();
    Set<String> allowed = new HashSet<>(own);
    allowed.add(UNCONVERGED + "/");
    checkHoldsOnly(allowed, WHAT);
    return own;
  }

  /** A model.json can be large, so it is parsed again only if it has changed. */
  private Set<String> namesOf(FileStatus model) throws IOException {
    String state = model.getLen() + " " + model.getModificationTime();
    if (!state.equals(parsedState)) {
      try {
        parsedNames = ResultFiles.namesOf(SavedModels.load(conf, root.toString()).settings());
      } catch (InputException e) {
        throw new InputException(refusal(Model.FILE_NAME, WHAT), e);
      }
      parsedState = state;
    }
    return parsedNames;
  }

  /** Moves a stage's result into place and removes all other stages. */
  public Model publish(WorkFolder work, Path stage, Settings settings, Consumer<String> progress)
      throws IOException {
    work.checkLock();
    Model model = SavedModels.load(conf, stage.toString());
    if (!model.converged() && replaceOf(settings) == Replace.CONVERGED) {
      setAside(work, stage);
      progress.accept(
          "the fit did not converge, so its result is in "
              + shown.replaceFirst("/*$", "/")
              + UNCONVERGED);
      return model;
    }
    for (String name : ownFiles()) {
      if (!fs.exists(new Path(stage, name))) {
        fs.delete(new Path(root, name), false);
      }
    }
    work.commit(stage, work.stage(PUBLISHING));
    moveOut(work);
    return model;
  }

  private void setAside(WorkFolder work, Path stage) throws IOException {
    Path aside = new Path(root, UNCONVERGED);
    // Without its plan, the rest of the work is never resumed from.
    work.remove(work.plan());
    fs.delete(aside, true);
    fs.mkdirs(aside);
    moveFiles(stage, aside);
    work.clear();
  }

  private void moveOut(WorkFolder work) throws IOException {
    moveFiles(work.stage(PUBLISHING), root);
    fs.delete(new Path(root, UNCONVERGED), true);
    work.clear();
  }

  /** model.json goes last: until then it is the old model, or absent. */
  private void moveFiles(Path stage, Path folder) throws IOException {
    Path model = new Path(stage, Model.FILE_NAME);
    for (FileStatus file : fs.listStatus(stage, path -> !path.getName().startsWith("_"))) {
      if (!file.getPath().getName().equals(Model.FILE_NAME)) {
        replace(file.getPath(), folder);
      }
    }
    if (fs.exists(model)) {
      replace(model, folder);
    }
  }

  /** Locally a rename replaces its target in one step. HDFS does so only through FileContext. */
  private void replace(Path file, Path folder) throws IOException {
    Path target = new Path(folder, file.getName());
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
}
