package io.subglm.engine.workdir;

import io.subglm.error.InputException;
import io.subglm.io.file.Incomplete;
import io.subglm.io.file.Locations;
import io.subglm.model.Model;
import io.subglm.model.ModelSet;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.report.EffectsCsv;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntFunction;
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
    return single(loadMean(conf, location), location);
  }

  private static Model single(Result saved, String location) {
    if (saved instanceof Product) {
      throw new InputException(
          location
              + " is a product, which only predict, evaluate, export and summary take; name its frequency or its severity");
    }
    return (Model) saved;
  }

  /** The same for a folder that may also hold a {@link Product}. */
  public static Result loadMean(Configuration conf, String location) throws IOException {
    return loadMean(conf, location, model -> level -> {});
  }

  /**
   * The same. By model, {@code levels} gets the level of each absorbed effect, as its file has it.
   */
  public static Result loadMean(
      Configuration conf, String location, IntFunction<Consumer<String>> levels)
      throws IOException {
    try {
      return withEffects(conf, location, levels);
    } catch (IOException e) {
      return withEffects(conf, SketchFolder.previous(conf, location, e), levels);
    }
  }

  private static Result withEffects(
      Configuration conf, String location, IntFunction<Consumer<String>> levels)
      throws IOException {
    Result saved = read(conf, location);
    List<Model> models = new ArrayList<>();
    for (Model model : Product.modelsOf(saved)) {
      int m = models.size();
      if (!model.groups().hasEffects()) {
        models.add(model);
        continue;
      }
      Path file =
          beside(
              conf,
              location,
              saved instanceof Product
                  ? Product.effectsFile(Product.ROLES.get(m))
                  : EffectsCsv.FILE_NAME);
      FileSystem fs = file.getFileSystem(conf);
      // Without its effects a model can still be printed.
      models.add(
          fs.exists(file)
              ? EffectsCsv.attach(model, fs.open(file), file.toString(), levels.apply(m))
              : model);
    }
    return saved instanceof Product
        ? new Product(
            models.get(0), models.get(1), ((Product) saved).response, ((Product) saved).scale)
        : models.get(0);
  }

  /** A file in the folder of a model. */
  static Path beside(Configuration conf, String location, String name) throws IOException {
    Path path = Locations.qualified(conf, location, "the model " + location);
    return new Path(isFolder(path.getFileSystem(conf), path) ? path : path.getParent(), name);
  }

  /** The same from model.json alone. */
  static Model loadWithoutEffects(Configuration conf, String location) throws IOException {
    return single(read(conf, location), location);
  }

  private static Result read(Configuration conf, String location) throws IOException {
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
      } catch (InputException notAModel) {
        return Product.read(fs.open(file), file.toString()).orElseThrow(() -> notAModel);
      } catch (FileNotFoundException e) {
        if (tries == 2 && fs.exists(file)) {
          // Java's word for a local file that may not be read.
          throw e;
        } else if (tries == 2) {
          boolean many = fs.exists(new Path(file.getParent(), ModelSet.FILE_NAME));
          throw new InputException(
              many
                  ? location + " holds the many models of --models or --by; name the folder of one"
                  : "there is no model at " + location,
              e);
        }
        awaitParents(fs, file.getParent());
      }
    }
  }

  /** The same, or the list of models where {@code location} is the parent folder of many. */
  public static Result loadResult(Configuration conf, String location) throws IOException {
    Path path = Locations.qualified(conf, location, "the model " + location);
    FileSystem fs = path.getFileSystem(conf);
    try {
      if (isFolder(fs, path)) {
        awaitWhole(fs, path);
        Path list = new Path(path, ModelSet.FILE_NAME);
        if (fs.exists(list)) {
          return ModelSet.read(fs.open(list), list.toString());
        }
      }
    } catch (IllegalArgumentException e) {
      throw Locations.unusable("the model " + location, e);
    } catch (IOException e) {
      return loadMean(conf, SketchFolder.previous(conf, location, e));
    }
    return loadMean(conf, location);
  }

  /**
   * By name, the fitted models of the list that lies in {@code location}. Under --models with --by
   * a name is "model:group".
   */
  public static Map<String, Model> loadAll(Configuration conf, String location, ModelSet set)
      throws IOException {
    Path parent = Locations.qualified(conf, location, "the model " + location);
    Map<String, Model> models = new LinkedHashMap<>();
    for (ModelSet.Entry entry : set.fitted()) {
      String folder = Locations.child(parent, entry.folder).toString();
      Result saved = set.eachBy().isPresent() ? loadResult(conf, folder) : load(conf, folder);
      if (saved instanceof ModelSet) {
        loadAll(conf, folder, (ModelSet) saved)
            .forEach((group, model) -> models.put(entry.name + ":" + group, model));
      } else {
        models.put(entry.name, (Model) saved);
      }
    }
    return models;
  }

  private static boolean isFolder(FileSystem fs, Path path) throws IOException {
    try {
      return fs.getFileStatus(path).isDirectory();
    } catch (FileNotFoundException e) {
      return !path.getName().equals(Model.FILE_NAME);
    }
  }

  /** A result may have a folder for each of its formulas, and in that one for each group. */
  private static void awaitParents(FileSystem fs, Path folder) throws IOException {
    Path parent = folder.getParent();
    for (int level = 0; level < 2 && parent != null; level++, parent = parent.getParent()) {
      awaitWhole(fs, parent);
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
