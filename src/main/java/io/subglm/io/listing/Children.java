package io.subglm.io.listing;

import io.subglm.io.file.Incomplete;
import io.subglm.io.file.Locations;
import io.subglm.io.file.Parallel;
import java.io.IOException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;

/** The entries of a folder, a page at a time where its file system has pages. */
final class Children {
  private Children() {}

  /** Located statuses save a call for each file on HDFS, but fork a process for each local one. */
  static void forEach(
      FileSystem fs, Path folder, boolean withHosts, Parallel.Action<FileStatus> action)
      throws IOException {
    if (Locations.isLocal(folder)) {
      for (FileStatus child : fs.listStatus(folder)) {
        action.accept(checked(child, folder));
      }
      return;
    }
    RemoteIterator<? extends FileStatus> all =
        withHosts ? fs.listLocatedStatus(folder) : fs.listStatusIterator(folder);
    while (all.hasNext()) {
      action.accept(checked(all.next(), folder));
    }
  }

  private static FileStatus checked(FileStatus child, Path folder) throws IOException {
    if (child.getPath().getName().equals(Incomplete.NAME)) {
      throw Incomplete.error(folder);
    }
    return child;
  }
}
