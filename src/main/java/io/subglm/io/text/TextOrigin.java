package io.subglm.io.text;

import io.subglm.error.InputException;
import io.subglm.io.compression.Bzip2Blocks;
import io.subglm.io.compression.Compression;
import io.subglm.io.file.DataFile;
import io.subglm.io.file.OpenFile;
import io.subglm.table.RowOrigin;
import io.subglm.table.convert.TextOptions;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.conf.Configuration;

/** Names places in a text file: a line or, far into the file, a byte. */
public final class TextOrigin implements RowOrigin {
  /** Lines are counted only where that takes about a second at most. */
  private static final long FARTHEST_COUNTED = 256 << 20;

  private static final long FARTHEST_BLOCK = 2 << 20;

  private final Configuration conf;
  private final DataFile file;
  private final Compression compression;
  private final TextOptions options;
  private boolean blockPositions;

  public TextOrigin(
      Configuration conf, DataFile file, Compression compression, TextOptions options) {
    this.conf = conf;
    this.file = file;
    this.compression = compression;
    this.options = options;
  }

  /** Says that positions are those of {@link Bzip2Sections}. */
  void useBlockPositions() {
    blockPositions = true;
  }

  @Override
  public String relativeName() {
    return file.relativeName();
  }

  @Override
  public boolean countsBytes() {
    return true;
  }

  @Override
  public String describe(long position) {

    long block = blockPositions ? position >>> Bzip2Sections.OFFSET_BITS : 0;
    long offset = position - (block << Bzip2Sections.OFFSET_BITS);
    String place = file.shown() + ", byte " + offset;
    if (compression != Compression.NONE) {
      place += blockPositions ? " of the text in the bzip2 block at byte " + block : " of its text";
    }
    if (offset > FARTHEST_COUNTED || block > FARTHEST_BLOCK) {
      return place;
    }
    try (OpenFile open = new OpenFile(conf, file);
        TextFile text = new TextFile(conf, open, compression, options)) {
      return file.shown() + ", line " + lineAt(text.from(0), textBefore(open, block) + offset);
    } catch (IOException | InputException e) {
      // The fault being described matters more than this one.
      return place;
    }
  }

  private long textBefore(OpenFile open, long block) throws IOException {
    long size = 0;
    if (blockPositions) {
      Bzip2Blocks blocks = new Bzip2Blocks(open, 0);
      while (blocks.nextOffset() < block && blocks.next()) {
        size += blocks.text.length;
      }
    }
    return size;
  }

  /** Counts from 1, as editors do; CRLF is one line end. */
  private static long lineAt(InputStream text, long offset) throws IOException {
    byte[] chunk = new byte[1 << 16];
    long line = 1;
    byte previous = 0;
    while (offset > 0) {
      int count = text.read(chunk, 0, (int) Math.min(chunk.length, offset));
      if (count < 0) {
        break;
      }
      for (int i = 0; i < count; i++) {
        if (chunk[i] == '\r' || (chunk[i] == '\n' && previous != '\r')) {
          line++;
        }
        previous = chunk[i];
      }
      offset -= count;
    }
    return line;
  }
}
