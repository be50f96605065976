package io.subglm.engine.job;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DataInputBuffer;
import org.apache.hadoop.mapred.RawKeyValueIterator;
import org.apache.hadoop.util.Progress;

/**
 * The shuffle of a {@link ThreadSubmission}. Parcels are few and large, so they go to one file as
 * they come, and only their keys are held and sorted. Threads may share it.
 */
final class ShuffleFile implements Closeable {
  /** A channel copies the whole of each read or write through native memory. */
  private static final int AT_ONCE = 1 << 18;

  private final FileChannel file;
  private final List<List<Entry>> byReducer = new ArrayList<>();
  private long length;

  private static final class Entry {
    final long key;
    final long start;
    final int length;

    Entry(long key, long start, int length) {
      this.key = key;
      this.start = start;
      this.length = length;
    }
  }

  /** The caller removes {@code folder}. */
  ShuffleFile(Path folder, int reducers) throws IOException {
    file = FileChannel.open(folder.resolve("shuffle"), CREATE_NEW, READ, WRITE);
    while (byReducer.size() < reducers) {
      byReducer.add(new ArrayList<>());
    }
  }

  void add(int reducer, long key, BytesWritable parcel) throws IOException {
    Entry entry = reserve(reducer, key, parcel.getLength());
    for (int done = 0; done < entry.length; ) {
      done += file.write(partOf(parcel.getBytes(), done, entry.length - done), entry.start + done);
    }
  }

  private synchronized Entry reserve(int reducer, long key, int bytes) {
    Entry entry = new Entry(key, length, bytes);
    byReducer.get(reducer).add(entry);
    length += bytes;
    return entry;
  }

  private static ByteBuffer partOf(byte[] bytes, int from, int left) {
    return ByteBuffer.wrap(bytes, from, Math.min(AT_ONCE, left));
  }

  /** A reducer's parcels in the order of their keys, once all have been added. */
  synchronized RawKeyValueIterator sortedFor(int reducer) {
    List<Entry> entries = byReducer.get(reducer);
    entries.sort(Comparator.comparingLong(entry -> entry.key));
    return new Sorted(entries.iterator());
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  /** It gives each key and parcel as the bytes of a Writable. */
  private final class Sorted implements RawKeyValueIterator {
    private final Iterator<Entry> entries;
    private Entry current = new Entry(0, 0, 0);

    Sorted(Iterator<Entry> entries) {
      this.entries = entries;
    }

    @Override
    public boolean next() {
      boolean more = entries.hasNext();
      if (more) {
        current = entries.next();
      }
      return more;
    }

    @Override
    public DataInputBuffer getKey() {
      return inputOf(ByteBuffer.allocate(Long.BYTES).putLong(current.key).array());
    }

    @Override
    public DataInputBuffer getValue() throws IOException {
      byte[] bytes =
          ByteBuffer.allocate(Integer.BYTES + current.length).putInt(current.length).array();
      for (int done = 0; done < current.length; ) {
        int read =
            file.read(
                partOf(bytes, Integer.BYTES + done, current.length - done), current.start + done);
        if (read < 0) {
          throw new EOFException("the shuffle's file has been cut short");
        }
        done += read;
      }
      return inputOf(bytes);
    }

    private DataInputBuffer inputOf(byte[] bytes) {
      DataInputBuffer input = new DataInputBuffer();
      input.reset(bytes, bytes.length);
      return input;
    }

    @Override
    public Progress getProgress() {
      return new Progress();
    }

    @Override
    public void close() {}
  }
}
