package io.subglm.engine.runtime;

import java.io.Closeable;
import java.io.IOException;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A new folder on the default file system, which tasks can reach. Closing removes it, and so does a
 * signal.
 */
public final class ScratchFolder implements Closeable {
  public final Path path;

  private final OnShutdown removal;

  public ScratchFolder(Configuration conf, String purpose) throws IOException {
    FileSystem fs = FileSystem.get(conf);
    String parent =
        fs.getScheme().equals("file")
            ? System.getProperty("java.io.tmpdir")
            : fs.getHomeDirectory().toString();
    path = fs.makeQualified(new Path(parent, "subglm-" + purpose + "-" + UUID.randomUUID()));
    removal = new OnShutdown(OnShutdown.SCRATCH, () -> fs.delete(path, true));
  }

  @Override
  public void close() throws IOException {
    removal.close();
  }
}
