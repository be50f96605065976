package io.subglm.io.orc;

import io.subglm.io.file.OpenFile;
import java.io.IOException;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;

/**
 * Serves ORC's reader from a file that is already open, so that a failure of the storage can be
 * told from damage to the file.
 */
final class OneFileSystem extends FilterFileSystem {
  private final OpenFile open;

  OneFileSystem(FileSystem real, OpenFile open) {
    super(real);
    this.open = open;
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) {
    return new FSDataInputStream(
        new FSInputStream() {
          private long position;

          @Override
          public void seek(long offset) {
            position = offset;
          }

          @Override
          public long getPos() {
            return position;
          }

          @Override
          public boolean seekToNewSource(long offset) {
            return false;
          }

          @Override
          public int read() throws IOException {
            return open.from(position++).read();
          }

          @Override
          public int read(byte[] into, int at, int length) throws IOException {
            int count = open.from(position).read(into, at, length);
            position += Math.max(0, count);
            return count;
          }
        });
  }
}
