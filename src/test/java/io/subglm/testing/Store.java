package io.subglm.testing;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** The local disk as a remote store without permissions, under store://bucket/. */
public final class Store extends RawLocalFileSystem {
  /** Sees each listing and opening before it happens. */
  public interface Watcher {
    void see(String call, Path path) throws IOException;
  }

  private static volatile Watcher watcher = (call, path) -> {};

  /** A configuration that knows the scheme. The watcher replaces any earlier one. */
  public static Configuration watchedBy(Watcher next) {
    watcher = next;
    Configuration conf = new Configuration();
    conf.set("fs.store.impl", Store.class.getName());
    return conf;
  }

  public static String pathOf(java.nio.file.Path local) {
    return "store://bucket" + local;
  }

  @Override
  public URI getUri() {
    return URI.create("store://bucket/");
  }

  @Override
  public String getScheme() {
    return "store";
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    File file = pathToFile(path);
    if (!file.exists()) {
      throw new FileNotFoundException(path.toString());
    }
    return new FileStatus(
        file.length(), file.isDirectory(), 1, 32 << 20, file.lastModified(), makeQualified(path));
  }

  @Override
  public FileStatus[] listStatus(Path folder) throws IOException {
    watcher.see("list", folder);
    return super.listStatus(folder);
  }

  @Override
  public FSDataInputStream open(Path file, int bufferSize) throws IOException {
    watcher.see("open", file);
    return super.open(file, bufferSize);
  }
}
