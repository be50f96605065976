package io.subglm.io.warehouse;

import static java.util.Objects.requireNonNull;

import io.subglm.io.file.DataFile;
import io.subglm.io.file.OpenFile;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** The names in folders, hidden ones too. Each folder is listed at most once. */
public final class Folders {
  private final Configuration conf;
  private final Map<Path, Set<String>> listed = new HashMap<>();

  public Folders(Configuration conf) {
    this.conf = conf;
  }

  public void remember(Path folder, List<FileStatus> children) {
    Set<String> names = new TreeSet<>();
    for (FileStatus child : children) {
      names.add(child.getPath().getName());
    }
    listed.put(folder, names);
  }

  boolean isListed(Path folder) {
    return listed.containsKey(folder);
  }

  /** In order; none where the folder does not exist. */
  Set<String> namesIn(Path folder) throws IOException {
    if (!isListed(folder)) {
      try {
        remember(folder, List.of(folder.getFileSystem(conf).listStatus(folder)));
      } catch (FileNotFoundException e) {
        remember(folder, List.of());
      }
    }
    return requireNonNull(listed.get(folder));
  }

  /** Asks without listing the folder. One that the user may not look into has nothing. */
  boolean has(Path folder, String name) {
    try {
      return isListed(folder)
          ? namesIn(folder).contains(name)
          : folder.getFileSystem(conf).exists(child(folder, name));
    } catch (IOException e) {
      return false;
    }
  }

  OpenFile open(Path file) throws IOException {
    long length = file.getFileSystem(conf).getFileStatus(file).getLen();
    return new OpenFile(conf, new DataFile(file.toString(), file.getName(), length));
  }

  /** A colon in the name is not taken for the end of a scheme. */
  static Path child(Path folder, String name) {
    return new Path(folder, new Path(null, null, name));
  }
}
