package io.subglm.io;

import java.io.FileNotFoundException;
import java.net.URI;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.util.functional.RemoteIterators;

/**
 * A made-up warehouse: 10 TB in a million files, in 1,000 partitions on 1,000 hosts. The names are
 * as long as Spark's and Amazon's, and every file reads as the same endless table.
 */
public final class HugeListing extends RawLocalFileSystem {
  public static final String TABLE = "huge://namenode.example:8020/warehouse/insurance.db/claims";
  public static final int PARTITIONS = 1_000;
  public static final int FILES_EACH = 1_000;
  public static final long FILE_BYTES = 10_000_000;

  private static final String[] HOSTS =
      IntStream.range(0, 1_000)
          .mapToObj(
              i ->
                  "ip-10-120-"
                      + (100 + i / 100)
                      + "-"
                      + (100 + i % 100)
                      + ".eu-central-1.compute.internal")
          .toArray(String[]::new);

  @Override
  public URI getUri() {
    return URI.create("huge://namenode.example:8020/");
  }

  @Override
  public FileStatus getFileStatus(Path path) throws FileNotFoundException {
    if (!path.toString().equals(TABLE)) {
      throw new FileNotFoundException(path.toString());
    }
    return folder(path);
  }

  private static FileStatus folder(Path path) {
    return new FileStatus(0, true, 0, 0, 1, path);
  }

  @Override
  public FileStatus[] listStatus(Path folder) {
    Random random = new Random(folder.toString().hashCode());
    return folder.toString().equals(TABLE)
        ? IntStream.range(0, PARTITIONS)
            .mapToObj(day -> folder(new Path(TABLE + "/day=" + (1000 + day))))
            .toArray(FileStatus[]::new)
        : IntStream.range(0, FILES_EACH)
            .mapToObj(
                part ->
                    folder
                        + "/part-"
                        + (10000 + part)
                        + "-"
                        + new UUID(random.nextLong(), random.nextLong())
                        + "-c000.csv")
            .map(path -> new FileStatus(FILE_BYTES, false, 3, 128 << 20, 1, new Path(path)))
            .toArray(FileStatus[]::new);
  }

  @Override
  public RemoteIterator<LocatedFileStatus> listLocatedStatus(Path folder) {
    Random random = new Random(folder.toString().hashCode());
    return RemoteIterators.mappingRemoteIterator(
        RemoteIterators.remoteIteratorFromArray(listStatus(folder)),
        status -> {
          String[] hosts =
              random.ints(3, 0, HOSTS.length).mapToObj(i -> HOSTS[i]).toArray(String[]::new);
          return new LocatedFileStatus(
              status, new BlockLocation[] {new BlockLocation(hosts, hosts, 0, status.getLen())});
        });
  }

  @Override
  public FSDataInputStream open(Path file, int bufferSize) {
    return new FSDataInputStream(
        new FSInputStream() {
          private long position;

          @Override
          public int read() {
            return (position < 4 ? "y,x\n" : "1,2\n").charAt((int) (position++ % 4));
          }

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
        });
  }
}
