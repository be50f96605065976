package io.subglm.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.util.Progressable;

/**
 * HDFS that makes a call before each change, at which a test may look or fail. As the worst of
 * object stores, it can delete a folder file by file and rename by a copy that is seen half done.
 */
public final class SteppingFileSystem extends FilterFileSystem {
  /** What happens between two changes. */
  interface Pause {
    void run() throws IOException;
  }

  static volatile Pause pause = () -> {};
  static volatile boolean copies;
  private static volatile FileSystem real;

  public SteppingFileSystem() {
    super(real);
  }

  /** A configuration of the local runner, in which this class serves the cluster's paths. */
  static Configuration over(FileSystem hdfs) {
    real = hdfs;
    Configuration conf = Reference.local();
    conf.set("fs.hdfs.impl", SteppingFileSystem.class.getName());
    conf.setBoolean("fs.hdfs.impl.disable.cache", true);
    conf.setInt(FileInputFormat.LIST_STATUS_NUM_THREADS, 1);
    return conf;
  }

  @Override
  public FSDataOutputStream create(
      Path file,
      FsPermission mode,
      boolean overwrite,
      int buffer,
      short replicas,
      long block,
      Progressable progress)
      throws IOException {
    pause.run();
    FSDataOutputStream out = fs.create(file, overwrite);
    pause.run();
    return out;
  }

  @Override
  public boolean rename(Path source, Path target) throws IOException {
    if (!copies) {
      pause.run();
      return fs.rename(source, target);
    } else if (fs.exists(target)) {
      return false;
    } else if (fs.getFileStatus(source).isDirectory()) {
      fs.mkdirs(target);
      for (FileStatus child : fs.listStatus(source)) {
        rename(child.getPath(), new Path(target, child.getPath().getName()));
      }
    } else {
      try (InputStream in = fs.open(source);
          OutputStream out = create(target)) {
        in.transferTo(out);
      }
    }
    return delete(source, true);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (copies && recursive && fs.exists(path) && fs.getFileStatus(path).isDirectory()) {
      for (FileStatus child : fs.listStatus(path)) {
        delete(child.getPath(), true);
      }
    }
    pause.run();
    return fs.delete(path, recursive);
  }

  @Override
  public void close() {}
}
