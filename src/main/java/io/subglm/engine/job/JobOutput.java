package io.subglm.engine.job;

import io.subglm.engine.runtime.Stored;
import io.subglm.io.file.Parallel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** What a job's committer has really written, held against what its tasks have. */
final class JobOutput {
  private static final Pattern PARCELS = Pattern.compile("part-r-(\\d{5})");

  private final Configuration conf;
  private final String job;
  private final Path folder;
  private final int tasks;
  private final FileStatus[] committed;

  /** {@code tasks} is the number of those that write output. */
  JobOutput(Configuration conf, String job, Path folder, int tasks) throws IOException {
    this.conf = conf;
    this.job = job;
    this.folder = folder;
    this.tasks = tasks;
    FileSystem fs = folder.getFileSystem(conf);
    committed = fs.exists(folder) ? fs.listStatus(folder) : new FileStatus[0];
  }

  /** Where each file of a {@link NamedFilesOutputFormat} is, in the order of their names. */
  SortedMap<String, Path> namedFiles() throws IOException {
    Map<String, FileStatus> labelled = new HashMap<>();
    List<Path> receipts = new ArrayList<>();
    for (FileStatus file : committed) {
      Matcher label = Receipt.LABEL.matcher(file.getPath().getName());
      if (label.find()) {
        labelled.put(label.group(), file);
        if (Receipt.isReceipt(label.group())) {
          receipts.add(file.getPath());
        }
      }
    }
    SortedMap<String, Path> files = new TreeMap<>();
    BitSet seen = new BitSet();
    for (Receipt receipt :
        Parallel.map(conf, receipts, path -> Stored.read(conf, path, Receipt.class))) {
      // A committer that lets two attempts through does no harm, since they write the same.
      seen.set(receipt.task);
      for (int i = 0; i < receipt.names.size(); i++) {
        FileStatus file = labelled.get(receipt.labelOf(i));
        if (file == null || file.getLen() != receipt.lengths.get(i)) {
          throw incomplete(
              receipt.names.get(i) + (file == null ? " is missing" : " has the wrong length"));
        }
        files.put(receipt.names.get(i), file.getPath());
      }
    }
    checkAll(seen);
    return files;
  }

  /** One file of parcels for each reducer. */
  SortedMap<String, Path> parcels() throws IOException {
    SortedMap<String, Path> files = new TreeMap<>();
    BitSet seen = new BitSet();
    for (FileStatus file : committed) {
      Matcher name = PARCELS.matcher(file.getPath().getName());
      // Even a file without records has its frame.
      if (name.find() && file.getLen() > 0) {
        seen.set(Integer.parseInt(name.group(1)));
        files.put(name.group(), file.getPath());
      }
    }
    checkAll(seen);
    return files;
  }

  private void checkAll(BitSet seen) throws IOException {
    if (seen.nextClearBit(0) < tasks) {
      throw incomplete("there is nothing from task " + seen.nextClearBit(0));
    }
  }

  private IOException incomplete(String how) {
    return new IOException(
        "the "
            + job
            + " job succeeded, but its committer has left incomplete output in "
            + folder
            + ": "
            + how);
  }
}
