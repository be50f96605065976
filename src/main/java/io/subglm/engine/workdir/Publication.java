package io.subglm.engine.workdir;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.engine.runtime.Stored;
import io.subglm.fit.update.SketchFile;
import io.subglm.io.file.Incomplete;
import io.subglm.io.file.Locations;
import io.subglm.io.file.Parallel;
import io.subglm.model.Model;
import io.subglm.report.EffectsCsv;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;

/**
 * Puts a result in the place of an older one, without counting on an atomic rename.
 *
 * <p>The steps are first written to a journal, from which any later run completes them. The folder
 * is then marked as incomplete, all old files go, the new ones come, and the mark goes. So the
 * folder never holds files of two results, and without the mark it holds all the files of one.
 */
public final class Publication {
  /** The stage of the journal. */
  static final String STAGE = "publication";

  private static final String JOURNAL = "journal";

  /** It lies beside the journal once the old files are gone. */
  private static final String CLEARED = "cleared";

  private final WorkFolder work;
  private final FileSystem fs;
  private final Path stage;

  /** The result's folder within the output, or "." for the output itself. */
  private final String subfolder;

  private final Path folder;
  private final List<String> old = new ArrayList<>();
  private final List<String> names = new ArrayList<>();

  /** Where each new file is, from the work folder. */
  private final List<String> sources = new ArrayList<>();

  public Publication(WorkFolder work) {
    this(work, ".");
  }

  Publication(WorkFolder work, String subfolder) {
    this.work = work;
    this.subfolder = subfolder;
    fs = work.fs;
    stage = work.stage(STAGE);
    folder = Locations.child(work.root.getParent(), subfolder);
  }

  /** Names files or folders of the old result. They need not exist. */
  public Publication remove(Collection<String> oldNames) {
    old.addAll(oldNames);
    return this;
  }

  /**
   * Adds a file from the work folder. The last that is added shows readers that a result is there,
   * so it is the first to go and the last to come.
   */
  public Publication add(String name, Path source) {
    names.add(name);
    sources.add(work.nameOf(source));
    return this;
  }

  public Publication add(String name, byte[] content) throws IOException {
    Path source = new Path(work.attempt(work.stage("files")), "file-" + names.size());
    try (OutputStream out = fs.create(source)) {
      out.write(content);
    }
    return add(name, source);
  }

  /** Replaces the result, and then removes every stage. */
  public void run() throws IOException {
    work.remove(stage);
    keepPrevious();
    Stored.write(
        Stream.of(List.of(subfolder), old, names, sources)
            .map(list -> list.toArray(new String[0]))
            .toArray(String[][]::new),
        fs.create(new Path(stage, JOURNAL)));
    work.markDone(stage);
    carryOut();
  }

  /** An update may be killed at any step, and its readers still need last night's model. */
  private void keepPrevious() throws IOException {
    if (subfolder.equals(".") && fs.exists(new Path(folder, SketchFile.NAME))) {
      for (String name : List.of(Model.FILE_NAME, EffectsCsv.FILE_NAME)) {
        if (fs.exists(new Path(folder, name))) {
          FileUtil.copy(
              fs, new Path(folder, name), fs, new Path(previousIn(folder), name), false, work.conf);
        }
      }
    }
  }

  /** Where a copy of an updatable model lies for as long as its folder is marked as incomplete. */
  static Path previousIn(Path folder) {
    return new Path(folder, WorkFolder.NAME + "/" + STAGE + "/previous");
  }

  /** Completes what a crash has cut short, and returns whether there was anything. */
  static boolean resume(WorkFolder work) throws IOException {
    if (!work.isDone(work.stage(STAGE))) {
      return false;
    }
    String[][] lists =
        Stored.read(work.conf, new Path(work.stage(STAGE), JOURNAL), String[][].class);
    Publication begun = new Publication(work, lists[0][0]);
    begun.old.addAll(List.of(lists[1]));
    begun.names.addAll(List.of(lists[2]));
    begun.sources.addAll(List.of(lists[3]));
    begun.carryOut();
    return true;
  }

  /** Every step may be taken twice. */
  private void carryOut() throws IOException {
    Path mark = new Path(folder, Incomplete.NAME);
    int last = names.size() - 1;
    if (!fs.exists(new Path(stage, CLEARED))) {
      try (OutputStream out = fs.create(mark)) {
        out.write(("This folder is incomplete: " + Incomplete.EXPLANATION + ".\n").getBytes(UTF_8));
      }
      work.unmark(work.plan());
      fs.delete(Locations.child(folder, names.get(last)), false);
      Parallel.forEach(work.conf, old, name -> fs.delete(Locations.child(folder, name), true));
      fs.create(new Path(stage, CLEARED)).close();
    }
    work.checkLock();
    Parallel.forEach(
        work.conf, IntStream.range(0, last).boxed().collect(Collectors.toList()), this::move);
    SketchFolder.protect(fs, folder, work.root.getParent());
    move(last);
    fs.delete(mark, false);
    work.unmark(stage);
    work.clear();
  }

  private void move(int file) throws IOException {
    work.moveOnce(
        Locations.child(work.root, sources.get(file)), Locations.child(folder, names.get(file)));
  }
}
