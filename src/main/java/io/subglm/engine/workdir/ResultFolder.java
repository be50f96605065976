package io.subglm.engine.workdir;

import io.subglm.error.InputException;
import io.subglm.fit.update.SketchFile;
import io.subglm.io.file.Incomplete;
import io.subglm.io.file.Locations;
import io.subglm.model.Model;
import io.subglm.model.ModelSet;
import io.subglm.model.Result;
import io.subglm.report.ResultFiles;
import io.subglm.report.SetFiles;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** A fit's --output: whether it may write there, and how its result takes the old one's place. */
public final class ResultFolder extends OutputFolder {
  /**
   * Under {@code --replace converged}, the folder for the result of a fit that did not converge.
   */
  static final String UNCONVERGED = "_unconverged";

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

  /** Where a result has been published. */
  public static String locationOf(Settings settings, Result result) {
    String output = settings.required(Option.OUTPUT);
    return isSetAside(settings, result) ? output.replaceFirst("/*$", "/") + UNCONVERGED : output;
  }

  private static boolean isSetAside(Settings settings, Result result) {
    return !result.converged() && replaceOf(settings) == Replace.CONVERGED;
  }

  /** Locks the folder, unless it holds someone else's files. */
  public WorkFolder lock(Consumer<String> progress) throws IOException {
    return lock(this::ownFiles, progress);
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
    Set<String> own = fs.exists(model) ? namesOf(fs.getFileStatus(model)) : namesOfMany("");
    Set<String> allowed = new HashSet<>(own);
    allowed.add(UNCONVERGED + "/");
    checkHoldsOnly(allowed, WHAT);
    return own;
  }

  /** The files and folders of an earlier --models or --by. Its folders may hold nothing else. */
  private Set<String> namesOfMany(String prefix) throws IOException {
    Path list = Locations.child(root, prefix + ModelSet.FILE_NAME);
    if (!fs.exists(list)) {
      return Set.of();
    }
    ModelSet set;
    try {
      set = ModelSet.read(fs.open(list), list.toString());
    } catch (InputException e) {
      throw new InputException(refusal(prefix + ModelSet.FILE_NAME, WHAT), e);
    }
    Set<String> names = new HashSet<>(SetFiles.namesOf(set.by().isPresent()));
    for (ModelSet.Entry entry : set.fitted()) {
      String folder = prefix + entry.folder;
      List<String> others = new ArrayList<>(namesIn(Locations.child(root, folder)));
      others.removeIf(name -> name.startsWith("."));
      if (set.eachBy().isPresent()) {
        namesOfMany(folder + "/").forEach(name -> others.remove(name.replace("/", "")));
      } else {
        others.removeAll(ResultFiles.namesOf(Settings.empty()));
        // Only the model can tell its sample.csv or effects.csv from someone else's.
        if (!others.isEmpty()) {
          others.removeAll(namesOfModel(folder + "/"));
        }
      }
      if (!others.isEmpty()) {
        throw new InputException(refusal(folder + "/" + others.get(0), WHAT));
      }
      names.add(entry.folder + "/");
    }
    return names;
  }

  private Set<String> namesOfModel(String prefix) throws IOException {
    String file = prefix + Model.FILE_NAME;
    Model model;
    try {
      model = SavedModels.loadWithoutEffects(conf, Locations.child(root, file).toString());
    } catch (InputException e) {
      throw new InputException(refusal(file, WHAT), e);
    }
    Set<String> names = new HashSet<>(ResultFiles.namesOf(model));
    if (model.settings().isOn(Option.UPDATABLE)) {
      names.add(SketchFile.FOLDER + "/");
      for (String name : namesIn(new Path(root, SketchFile.FOLDER))) {
        String inner = SketchFile.FOLDER + "/" + name;
        if (!inner.equals(SketchFile.NAME) && !name.startsWith(".")) {
          throw new InputException(refusal(inner, WHAT));
        }
      }
    }
    return names;
  }

  /** A model.json can be large, so it is parsed again only if it has changed. */
  private Set<String> namesOf(FileStatus model) throws IOException {
    String state = model.getLen() + " " + model.getModificationTime();
    if (!state.equals(parsedState)) {
      parsedNames = namesOfModel("");
      parsedState = state;
    }
    return parsedNames;
  }

  /** Moves a stage's result into place and removes all other stages. */
  public Result publish(WorkFolder work, Path stage, Settings settings, Consumer<String> progress)
      throws IOException {
    work.checkLock();
    Result model = SavedModels.loadResult(conf, stage.toString());
    SketchFolder.protect(fs, stage, root);
    if (isSetAside(settings, model)) {
      publish(
          new Publication(work, UNCONVERGED).remove(namesIn(new Path(root, UNCONVERGED))), stage);
      progress.accept(
          "the fit did not converge, so its result is in " + locationOf(settings, model));
      return model;
    }
    publish(new Publication(work).remove(ownFiles()).remove(Set.of(UNCONVERGED)), stage);
    return model;
  }

  /**
   * model.json, or models.json, comes last. The stage's files whose names begin with "_" are no
   * part of the result.
   */
  private void publish(Publication publication, Path stage) throws IOException {
    String last =
        fs.exists(new Path(stage, ModelSet.FILE_NAME)) ? ModelSet.FILE_NAME : Model.FILE_NAME;
    for (FileStatus entry : fs.listStatus(stage)) {
      String name = entry.getPath().getName();
      if (!name.startsWith("_") && !name.equals(last)) {
        add(publication, name, entry);
      }
    }
    publication.add(last, new Path(stage, last)).run();
  }

  private void add(Publication publication, String name, FileStatus entry) throws IOException {
    if (!entry.isDirectory()) {
      publication.add(name, entry.getPath());
      return;
    }
    for (FileStatus inner : fs.listStatus(entry.getPath())) {
      add(publication, name + "/" + inner.getPath().getName(), inner);
    }
  }

  private List<String> namesIn(Path folder) throws IOException {
    return !fs.exists(folder)
        ? List.of()
        : Arrays.stream(fs.listStatus(folder))
            .map(file -> file.getPath().getName())
            .filter(name -> !name.equals(Incomplete.NAME))
            .collect(Collectors.toList());
  }
}
