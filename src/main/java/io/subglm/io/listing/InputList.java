package io.subglm.io.listing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.error.InputException;
import io.subglm.io.file.DataFile;
import io.subglm.io.file.Locations;
import io.subglm.io.file.OpenFile;
import io.subglm.io.file.Parallel;
import io.subglm.io.file.PercentEscapes;
import io.subglm.io.file.Secrets;
import io.subglm.io.text.Encodings;
import io.subglm.table.Texts;
import java.io.BufferedReader;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The file that --input-list names: one path a line. */
final class InputList {
  private final Configuration conf;
  private final Path list;
  private final String name;

  private final boolean withHosts;

  private InputList(Configuration conf, String given, boolean withHosts) throws IOException {
    this.withHosts = withHosts;
    this.conf = conf;
    name = "--input-list " + given;
    list = Locations.qualified(conf, given, name);
  }

  static List<ListedFile> read(Configuration conf, String given, boolean withHosts)
      throws IOException {
    return new InputList(conf, given, withHosts).files();
  }

  private List<ListedFile> files() throws IOException {
    FileStatus own = statusOf(list);
    if (own == null || own.isDirectory()) {
      throw new InputException(
          name + (own == null ? " does not exist" : " is a folder; give one file of paths"));
    }
    List<Map.Entry<Integer, String>> paths = new ArrayList<>();
    try (OpenFile open =
        new OpenFile(conf, new DataFile(list.toString(), list.getName(), own.getLen()))) {
      Charset charset =
          Encodings.detect(open.signature().getBytes(ISO_8859_1), open.signature().length(), UTF_8);
      BufferedReader lines = new BufferedReader(new InputStreamReader(open.from(0), charset));
      int number = 1;
      for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
        String path = Texts.trim(line);
        if (!path.isEmpty()) {
          paths.add(Map.entry(number, path));
        }
      }
    }
    if (paths.isEmpty()) {
      throw new InputException(name + " names no files");
    }
    return Parallel.map(conf, paths, line -> find(line.getValue(), line.getKey()));
  }

  /** A path is taken as it is written, and failing that as an escaped URI. */
  private ListedFile find(String written, int line) throws IOException {
    String place = name + ", line " + line + ": " + Texts.show(Secrets.masked(written), 300);
    FileStatus found = locate(written, place);
    if (found == null && written.contains("%")) {
      found = locate(PercentEscapes.decode(written), place);
    }
    if (found == null || found.isDirectory()) {
      throw new InputException(
          place + (found == null ? " does not exist" : " is a folder, and not a file"));
    }
    return new ListedFile(found.getPath().getFileSystem(conf), found, withHosts);
  }

  /** A relative path starts from the working folder or from the list's, whichever has the file. */
  private @Nullable FileStatus locate(String written, String place) throws IOException {
    Path path = Locations.qualified(conf, written, place);
    Path besideList = new Path(list.getParent(), Locations.parse(conf, written));
    FileStatus found = statusOf(path);
    if (besideList.equals(path) || (found != null && Locations.parse(conf, written).isAbsolute())) {
      return found;
    }
    FileStatus other = statusOf(besideList);
    if (found != null && other != null) {
      throw new InputException(
          place + " is both in the working folder and beside the list; give whole paths");
    }
    return found == null ? other : found;
  }

  private @Nullable FileStatus statusOf(Path path) throws IOException {
    try {
      return path.getFileSystem(conf).getFileStatus(path);
    } catch (FileNotFoundException e) {
      return null;
    }
  }
}
