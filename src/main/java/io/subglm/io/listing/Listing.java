package io.subglm.io.listing;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.io.file.DataFile;
import io.subglm.io.warehouse.Folders;
import io.subglm.io.warehouse.Warehouse;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.UnsupportedFileSystemException;

/** Expands the input paths into files. */
public final class Listing {
  private static final String GLOB_SIGNS = "*?[{";

  /** What lies between a partition of a transactional Hive table and its files. */
  private static final String ACID_FOLDER = "(base|delta)_[\\d_v]+/";

  /** Folders deeper than this can only come from a link that leads back to its own parent. */
  private static final int DEEPEST = 32;

  /** What Flume, hadoop fs -put and Flink call a file until it is complete. */
  private static final List<String> UNFINISHED = List.of(".tmp", "._COPYING_", ".inprogress");

  private final Configuration conf;
  private final Folders folders;
  private final Set<String> unfinished = new TreeSet<>();
  private final List<String> warnings = new ArrayList<>();
  private final Map<String, FileStatus> statuses = new TreeMap<>();
  private final Map<String, String> roots = new HashMap<>();
  private final Map<List<String>, String[]> hostSets = new HashMap<>();

  private String common = "";
  private boolean namesAreUnique;

  private Listing(Configuration conf) {
    this.conf = conf;
    folders = new Folders(conf);
  }

  public static Listing of(Configuration conf, Settings settings) throws IOException {
    Listing listing = new Listing(conf);
    boolean listed = !settings.text(Option.INPUT_LIST, "").isBlank();
    if (listed && !settings.text(Option.INPUT, "").isBlank()) {
      throw new InputException("give --input or --input-list, and not both");
    } else if (listed) {
      listing.addListed(InputList.read(conf, settings.required(Option.INPUT_LIST).strip()));
    } else {
      settings.required(Option.INPUT);
      for (String input : inputs(settings)) {
        listing.add(input);
      }
    }
    listing.keepCurrent(listed);
    if (listing.statuses.isEmpty()) {
      throw new InputException("--input " + settings.inputName() + " has no data files");
    }
    listing.settleNames();
    return listing;
  }

  /** What was left out, and is no cause for worry. */
  public List<String> notices() {
    List<String> names = new ArrayList<>();
    for (String path : unfinished) {
      if (!statuses.containsKey(path)) {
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
  private void addListed(List<FileStatus> files) {
    List<String> parents = new ArrayList<>();
    for (FileStatus file : files) {
      String path = file.getPath().toString();
      statuses.put(path, file);
      parents.add(path.substring(0, path.lastIndexOf('/') + 1));
    }
    String root =
        commonFolder(parents).replaceFirst("(?<=/)([^/=]+=[^/]*/)+(" + ACID_FOLDER + ")?$", "");
    for (String path : statuses.keySet()) {
      roots.put(path, root);
    }
  }

  private void keepCurrent(boolean listed) throws IOException {
    List<Path> paths = new ArrayList<>();
    for (FileStatus file : statuses.values()) {
      paths.add(file.getPath());
    }
    Warehouse warehouse = new Warehouse(folders, listed);
    for (Path path : warehouse.review(paths)) {
      statuses.remove(path.toString());
      roots.remove(path.toString());
    }
    warnings.addAll(warehouse.warnings());
  }

  /** The name is what a message calls the path. */
  static Path qualified(Configuration conf, String written, String name) throws IOException {
    try {
      Path path = new Path(written);
      return path.getFileSystem(conf).makeQualified(path);
    } catch (IllegalArgumentException | UnsupportedFileSystemException e) {
      throw new InputException(name + " is not a usable path: " + e.getMessage(), e);
    }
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

  private void add(String input) throws IOException {
    Path path = qualified(conf, input, "--input " + input);
    FileSystem fs = path.getFileSystem(conf);
    int found = 0;
    try {
      FileStatus status = fs.getFileStatus(path);
      found = walk(fs, status, status.isDirectory() ? path : path.getParent(), 0);
    } catch (FileNotFoundException e) {
      if (!isGlob(input)) {
        throw new InputException("--input " + input + " does not exist", e);
      }
      Path root = path;
      while (isGlob(root.toUri().getPath())) {
        root = root.getParent();
      }
      for (FileStatus match : glob(fs, path, input)) {
        boolean unwanted =
            isHiddenBelow(root, match.getPath(), path) || (!isUnfinished(input) && setAside(match));
        found += unwanted ? 0 : walk(fs, match, root, 0);
      }
    }
    if (found == 0) {
      throw new InputException(
          "--input "
              + input
              + " has no data files"
              + (unfinished.isEmpty() ? "" : " that are complete"));
    }
  }

  private static FileStatus[] glob(FileSystem fs, Path pattern, String input) throws IOException {
    try {
      FileStatus[] matches = fs.globStatus(pattern);
      return matches == null ? new FileStatus[0] : matches;
    } catch (IOException e) {
      if (String.valueOf(e.getMessage()).startsWith("Illegal file pattern")) {
        throw new InputException("--input " + input + " is not a valid glob", e);
      }
      throw e;
    }
  }

  private int walk(FileSystem fs, FileStatus status, Path root, int depth) throws IOException {
    if (!status.isDirectory()) {
      String path = status.getPath().toString();
      if (statuses.putIfAbsent(path, status) == null) {
        String folder = root.toString();
        roots.put(path, folder.endsWith("/") ? folder : folder + "/");
      }
      return 1;
    }
    if (depth > DEEPEST) {
      throw new InputException("the folders under " + root + " are nested without end");
    }
    int found = 0;
    List<FileStatus> children = children(fs, status.getPath());
    folders.remember(status.getPath(), children);
    for (FileStatus child : children) {
      found +=
          isHidden(child.getPath().getName()) || setAside(child)
              ? 0
              : walk(fs, child, root, depth + 1);
    }
    return found;
  }

  /**
   * Notes a file or folder that is still being written. A partition's value may end in anything.
   */
  private boolean setAside(FileStatus status) {
    String name = status.getPath().getName();
    boolean aside = isUnfinished(name) && !(status.isDirectory() && name.contains("="));
    if (aside) {
      unfinished.add(status.getPath().toString());
    }
    return aside;
  }

  /** Flink puts a random word after the mark. */
  private static boolean isUnfinished(String name) {
    for (String suffix : UNFINISHED) {
      if (name.endsWith(suffix)) {
        return true;
      }
    }
    return name.contains(".inprogress.");
  }

  /** Located statuses save a call for each file on HDFS, but fork a process for each local one. */
  private static List<FileStatus> children(FileSystem fs, Path folder) throws IOException {
    if (isLocal(folder)) {
      return Arrays.asList(fs.listStatus(folder));
    }
    List<FileStatus> children = new ArrayList<>();
    for (RemoteIterator<LocatedFileStatus> all = fs.listLocatedStatus(folder); all.hasNext(); ) {
      children.add(all.next());
    }
    return children;
  }

  private void settleNames() {
    common = commonFolder(roots.values());
    Set<String> names = new HashSet<>();
    for (Map.Entry<String, String> root : roots.entrySet()) {
      names.add(root.getKey().substring(root.getValue().length()));
    }
    namesAreUnique = names.size() == statuses.size();
  }

  /** The files in order of their paths, each once. */
  public Collection<FileStatus> files() {
    return statuses.values();
  }

  /** A file's path from its own input or, where such names would clash, from all inputs. */
  public String relativeName(String path) {
    return path.substring((namesAreUnique ? requireNonNull(roots.get(path)) : common).length());
  }

  /** The folders between the table's root and a file. */
  public String foldersOf(String path) {
    return path.substring(common.length(), path.lastIndexOf('/') + 1);
  }

  /** By block: the hosts that hold it. */
  public String[][] hostsOf(FileStatus status) throws IOException {
    if (isLocal(status.getPath())) {
      return new String[0][];
    }
    BlockLocation[] blocks =
        status instanceof LocatedFileStatus
            ? ((LocatedFileStatus) status).getBlockLocations()
            : status
                .getPath()
                .getFileSystem(conf)
                .getFileBlockLocations(status, 0, status.getLen());
    String[][] hosts = new String[blocks == null ? 0 : blocks.length][];
    for (int i = 0; i < hosts.length; i++) {
      String[] ofBlock = requireNonNull(blocks)[i].getHosts();
      hosts[i] = hostSets.computeIfAbsent(List.of(ofBlock), key -> ofBlock);
    }
    return hosts;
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

  /** Whether a wildcard matched a hidden name. One that the pattern spells out is wanted. */
  private static boolean isHiddenBelow(Path root, Path match, Path pattern) {
    for (; match.depth() > root.depth(); match = match.getParent()) {
      if (isHidden(match.getName()) && !pattern.toString().contains("/" + match.getName())) {
        return true;
      }
    }
    return false;
  }

  /** A name such as _day=1 is a partition, and Amazon EMR marks folders with _$folder$. */
  private static boolean isHidden(String name) {
    return name.startsWith(".")
        || (name.startsWith("_") && !name.contains("="))
        || name.endsWith("_$folder$");
  }

  private static boolean isGlob(String path) {
    for (int i = 0; i < GLOB_SIGNS.length(); i++) {
      if (path.indexOf(GLOB_SIGNS.charAt(i)) >= 0) {
        return true;
      }
    }
    return false;
  }

  private static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }
}
