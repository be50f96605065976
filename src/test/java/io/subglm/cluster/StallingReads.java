package io.subglm.cluster;

import java.io.File;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** HDFS on a bad machine: the first attempt of a job's first mapper hangs as it opens the table. */
public final class StallingReads extends DistributedFileSystem {
  /** The key of a local folder, in which the attempt makes a file named by its node's port. */
  static final String SIGNS = "stalling.signs";

  @Override
  public FSDataInputStream open(Path file, int bufferSize) throws IOException {
    if (file.getName().equals("table.csv")
        && System.getProperty("sun.java.command").contains("_m_000000_0 ")) {
      new File(getConf().get(SIGNS), System.getenv("NM_PORT")).createNewFile();
      long end = System.nanoTime() + 600_000_000_000L;
      while (System.nanoTime() < end) {
        LockSupport.parkNanos(end - System.nanoTime());
      }
    }
    return super.open(file, bufferSize);
  }
}
