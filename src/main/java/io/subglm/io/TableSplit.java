package io.subglm.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.io.snapshot.FileEntry;
import io.subglm.stored.Frame;
import io.subglm.stored.StoredObjects;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.io.WritableUtils;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.MapContext;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** The consecutive pieces that one map task reads. */
public final class TableSplit extends InputSplit implements Writable {
  private static final int MOST_HOSTS = 3;

  final List<Piece> pieces = new ArrayList<>();

  /** Its place among the table's splits, from 0. */
  int place;

  /**
   * Its share of the file in which Hadoop keeps all splits' hosts. Those beyond it are left out.
   */
  long hostBytes = Long.MAX_VALUE;

  /**
   * A task's place in the order of the table. Its id will not do, since Hadoop numbers map tasks
   * from the largest split down. For a task that reads no table, it is the id.
   */
  public static int placeOf(TaskAttemptContext task) {
    Object split =
        task instanceof MapContext<?, ?, ?, ?>
            ? ((MapContext<?, ?, ?, ?>) task).getInputSplit()
            : task;
    return split instanceof TableSplit
        ? ((TableSplit) split).place
        : task.getTaskAttemptID().getTaskID().getId();
  }

  @Override
  public long getLength() {
    long length = 0;
    for (Piece piece : pieces) {
      length += piece.length();
    }
    return length;
  }

  /** The hosts that hold most of the bytes. They are known only where the split was made. */
  @Override
  public String[] getLocations() {
    Map<String, Long> bytes = new TreeMap<>();
    for (Piece piece : pieces) {
      long size = Math.max(1, piece.file.blockSize);
      for (long block = piece.start / size;
          block < piece.file.hosts.length && block * size < piece.end;
          block++) {
        long shared = Math.min(piece.end, (block + 1) * size) - Math.max(piece.start, block * size);
        for (String host : piece.file.hosts[(int) block]) {
          bytes.merge(host, shared, Long::sum);
        }
      }
    }
    List<String> hosts = new ArrayList<>(bytes.keySet());
    if (hosts.size() > 1) {
      hosts.sort(Comparator.comparing(host -> -bytes.getOrDefault(host, 0L)));
    }
    int count = 0;
    for (long room = hostBytes; count < Math.min(MOST_HOSTS, hosts.size()); count++) {
      int length = hosts.get(count).getBytes(UTF_8).length;
      room -= WritableUtils.getVIntSize(length) + length;
      if (room < 0) {
        break;
      }
    }
    return hosts.subList(0, count).toArray(new String[0]);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(place);
    byte[] entries =
        pack(
            pieces.stream()
                .map(piece -> piece.file.entry)
                .filter(Objects::nonNull)
                .toArray(FileEntry[]::new));
    out.writeInt(entries.length);
    out.write(entries);
    out.writeInt(pieces.size());
    for (Piece piece : pieces) {
      out.writeUTF(piece.file.path());
      out.writeUTF(piece.file.relativeName());
      out.writeUTF(piece.file.folders);
      out.writeLong(piece.file.length());
      out.writeLong(piece.file.modificationTime());
      out.writeBoolean(piece.file.entry != null);
      out.writeLong(piece.start);
      out.writeLong(piece.end);
    }
  }

  @Override
  public void readFields(DataInput in) throws IOException {
    place = in.readInt();
    pieces.clear();
    Iterator<FileEntry> entries = List.of(unpack(in)).iterator();
    for (int count = in.readInt(); count > 0; count--) {
      InputFile file =
          new InputFile(
              in.readUTF(),
              in.readUTF(),
              in.readUTF(),
              in.readLong(),
              in.readLong(),
              0,
              new String[0][],
              in.readBoolean() ? entries.next() : null);
      pieces.add(new Piece(file, in.readLong(), in.readLong()));
    }
  }

  /** Compressed, since a job's one file of splits may list millions of entries. */
  private static byte[] pack(FileEntry[] entries) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    if (entries.length > 0) {
      StoredObjects.write(entries, new DeflaterOutputStream(packed));
    }
    return packed.toByteArray();
  }

  /** The buffer grows only with the bytes that are really there, whatever the stated size. */
  private static FileEntry[] unpack(DataInput in) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    byte[] block = new byte[1 << 12];
    for (int left = in.readInt(); left > 0; left -= block.length) {
      in.readFully(block, 0, Math.min(left, block.length));
      packed.write(block, 0, Math.min(left, block.length));
    }
    if (packed.size() == 0) {
      return new FileEntry[0];
    }
    try (InputStream inflated =
        new InflaterInputStream(new ByteArrayInputStream(packed.toByteArray()))) {
      byte[] bytes = inflated.readAllBytes();
      return StoredObjects.read(Frame.of("a task's split", bytes, bytes.length), FileEntry[].class);
    }
  }

  @Override
  public String toString() {
    return pieces.isEmpty()
        ? "no files"
        : pieces.get(0).file.path() + ":" + pieces.get(0).start + "+" + getLength();
  }
}
