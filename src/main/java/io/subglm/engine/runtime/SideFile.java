package io.subglm.engine.runtime;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;

/** A small file that every task of a job reads, sent through the distributed cache. */
public final class SideFile<T> {

  public final String name;
  private final Class<T> type;

  public SideFile(String name, Class<T> type) {
    this.name = name;
    this.type = type;
  }

  /** The key whose value is the file's path as a task sees it. */
  public String key() {
    return "subglm.internal.side." + name;
  }

  /** Sends the file of this name in {@code folder} with the job. */
  public void ship(Job job, Path folder) {
    Path file = new Path(folder, name);
    String home = FileSystem.getDefaultUri(job.getConfiguration()).getScheme();
    if (LocalRunner.isInUse(job.getConfiguration()) || !home.equals(file.toUri().getScheme())) {
      // The local runner's cache would put links into the user's working directory. YARN's is
      // filled by NodeManagers, which lack the job's keys for another kind of store.
      job.getConfiguration().set(key(), file.toString());
    } else {
      // The cache's list has commas between its files.
      job.addCacheFile(URI.create(file.toUri().toString().replace(",", "%2C") + "#" + linkName()));
    }
  }

  /** Reads the file in a task. */
  public T load(Configuration conf) throws IOException {
    String shared = conf.getRaw(key());
    return Stored.read(
        conf, shared != null ? new Path(shared) : new Path(new File(linkName()).toURI()), type);
  }

  public T readFrom(Configuration conf, Path folder) throws IOException {
    return Stored.read(conf, new Path(folder, name), type);
  }

  private String linkName() {
    return "subglm-" + name;
  }
}
