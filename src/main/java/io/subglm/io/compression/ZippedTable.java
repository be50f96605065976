package io.subglm.io.compression;

import io.subglm.error.InputException;
import io.subglm.io.file.BulkStream;
import io.subglm.io.file.OpenFile;
import io.subglm.settings.Words;
import io.subglm.table.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** The content of the only file in a zip archive. */
final class ZippedTable extends BulkStream {
  private final ZipFile archive;
  private final ZipArchiveEntry entry;
  private final InputStream content;
  private final CRC32 checksum = new CRC32();

  @SuppressWarnings({"deprecation", "JdkObsolete"}) // Hadoop 3.3's Commons Compress has no builder.
  private ZippedTable(OpenFile open) throws IOException {
    archive = new ZipFile(new Channel(open));
    entry = onlyFile(Collections.list(archive.getEntries()), open.file.shown());
    if (!archive.canReadEntryData(entry)) {
      throw new InputException(
          open.file.shown() + " is encrypted or compressed in an unusual way; unzip it first");
    }
    content = archive.getInputStream(entry);
  }

  static InputStream of(OpenFile open) throws IOException {
    return new ZippedTable(open);
  }

  private static ZipArchiveEntry onlyFile(List<ZipArchiveEntry> entries, String archive) {
    List<ZipArchiveEntry> files = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (ZipArchiveEntry entry : entries) {
      String path = entry.getName();
      String name = path.substring(path.lastIndexOf('/') + 1);
      if (path.equals("[Content_Types].xml") || path.equals("mimetype")) {
        throw new InputException(
            archive + " is an Excel workbook or another office document; save the table as CSV");
      }
      // macOS adds .DS_Store and ._NAME, and Hadoop _SUCCESS.
      if (!entry.isDirectory() && !name.startsWith(".") && !name.equals("_SUCCESS")) {
        files.add(entry);
        names.add(Texts.show(path));
      }
    }
    if (files.size() != 1) {
      throw new InputException(
          archive
              + " is a zip archive of "
              + files.size()
              + " files, and not of one table"
              + (files.isEmpty() ? "" : "; unzip it and choose among " + Words.listed(names)));
    }
    return files.get(0);
  }

  @Override
  protected int readSome(byte[] into, int at, int length) throws IOException {
    int count = content.read(into, at, length);
    if (count >= 0) {
      checksum.update(into, at, count);
    } else if (checksum.getValue() != entry.getCrc()) {
      throw new IOException("the content fails its checksum");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    content.close();
    archive.close();
  }

  /** An archive's directory is at its end, so the library must seek. */
  private static final class Channel implements SeekableByteChannel {
    private final OpenFile open;
    private long position;

    Channel(OpenFile open) {
      this.open = open;
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
      byte[] bytes = new byte[into.remaining()];
      int count = open.from(position).read(bytes);
      if (count > 0) {
        into.put(bytes, 0, count);
        position += count;
      }
      return count;
    }

    @Override
    public long position() {
      return position;
    }

    @Override
    public SeekableByteChannel position(long offset) {
      position = offset;
      return this;
    }

    @Override
    public long size() {
      return open.file.length();
    }

    @Override
    public int write(ByteBuffer bytes) {
      throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
      throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() {}
  }
}
