package io.subglm.io.listing;

import io.subglm.error.InputException;
import io.subglm.io.file.DataFile;
import io.subglm.io.warehouse.Folders;
import io.subglm.io.warehouse.Warehouse;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;

/** Expands the input paths into files. */
public final class Listing {
  /** What lies between a partition of a transactional Hive table and its files. */
  private static final String ACID_FOLDER = "(base|delta)_[\\d_v]+/";

  private final Set<String> unfinished = new TreeSet<>();
  private final List<String> warnings = new ArrayList<>();
  private final Map<String, ListedFile> files = new TreeMap<>();
  private String common = "";
  private boolean namesAreUnique;

  private Listing() {}

  /** {@code withHosts} asks where each block lies, which only the planning of splits needs. */
  public static Listing of(Configuration conf, Settings settings, boolean withHosts)
      throws IOException {
    Listing listing = new Listing();
    Folders folders = new Folders(conf);
    boolean listed = !settings.text(Option.INPUT_LIST, "").isBlank();
    if (listed && !settings.text(Option.INPUT, "").isBlank()) {
      throw new InputException("give --input or --input-list, and not both");
    } else if (listed) {
      listing.addListed(
          InputList.read(conf, settings.required(Option.INPUT_LIST).strip(), withHosts));
    } else {
      settings.required(Option.INPUT);
      Walk.all(conf, inputs(settings), withHosts, folders).forEach(listing::add);
    }
    listing.keepCurrent(new Warehouse(folders, listed));
    if (listing.files.isEmpty()) {
      throw new InputException("--input " + settings.inputName() + " has no data files");
    }
    listing.settleNames();
    return listing;
  }

  /** What was left out, and is no cause for worry. */
  public List<String> notices() {
    List<String> names = new ArrayList<>();
    for (String path : unfinished) {
      if (!files.containsKey(path)) {
        names.add(DataFile.shown(path));
      }
    }
    return names.isEmpty()
        ? List.of()
        : List.of("Files that are still being written were left out: " + Words.listed(names));
  }

  /** Doubts about whether these files are the table. */
  public List<String> warnings() {
    return warnings;
  }

  /** The table's root is the nearest folder above all the files that is not a partition. */
  private void addListed(List<ListedFile> listed) {
    Set<String> parents = new HashSet<>();
    for (ListedFile file : listed) {
      files.put(file.path, file);
      parents.add(file.path.substring(0, file.path.lastIndexOf('/') + 1));
    }
    String root =
        commonFolder(parents).replaceFirst("(?<=/)([^/=]+=[^/]*/)+(" + ACID_FOLDER + ")?$", "");
    listed.forEach(file -> file.rootLength = root.length());
  }

  private void add(Walk walk) {
    if (walk.files.isEmpty()) {
      throw new InputException(
          "--input "
              + walk.input
              + " has no data files"
              + (walk.unfinished.isEmpty() ? "" : " that are complete"));
    }
    unfinished.addAll(walk.unfinished);
    walk.files.forEach(file -> files.putIfAbsent(file.path, file));
  }

  private void keepCurrent(Warehouse warehouse) throws IOException {
    warehouse.review(files.keySet()).forEach(files::remove);
    warnings.addAll(warehouse.warnings());
  }

  /** The option's items, with a glob such as {a,b} put together again. */
  private static List<String> inputs(Settings settings) {
    List<String> inputs = new ArrayList<>();
    String pending = "";
    for (String item : settings.list(Option.INPUT)) {
      pending = pending.isEmpty() ? item : pending + "," + item;
      if (pending.replace("{", "").length() >= pending.replace("}", "").length()) {
        inputs.add(pending);
        pending = "";
      }
    }
    if (!pending.isEmpty()) {
      inputs.add(pending);
    }
    if (inputs.isEmpty()) {
      throw settings.invalid(Option.INPUT, "a file, folder or glob");
    }
    return inputs;
  }

  private void settleNames() {
    Set<String> roots = new HashSet<>();
    files().forEach(file -> roots.add(file.path.substring(0, file.rootLength)));
    common = commonFolder(roots);
    namesAreUnique =
        roots.size() == 1
            || files().stream().map(file -> file.path.substring(file.rootLength)).distinct().count()
                == files.size();
  }

  /** The files in order of their paths, each once. */
  public Collection<ListedFile> files() {
    return files.values();
  }

  /** A file's path from its own input or, where such names would clash, from all inputs. */
  public String relativeName(ListedFile file) {
    return file.path.substring(namesAreUnique ? file.rootLength : common.length());
  }

  /** The folders between the table's root and a file. */
  public String foldersOf(ListedFile file) {
    return file.path.substring(common.length(), file.path.lastIndexOf('/') + 1).intern();
  }

  private static String commonFolder(Collection<String> folders) {
    String common = folders.iterator().next();
    for (String folder : folders) {
      while (!folder.startsWith(common)) {
        common = common.substring(0, common.lastIndexOf('/', common.length() - 2) + 1);
      }
    }
    return common;
  }
}
