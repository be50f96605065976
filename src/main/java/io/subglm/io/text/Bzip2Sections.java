package io.subglm.io.text;

import io.subglm.io.compression.Bzip2Blocks;
import io.subglm.io.file.OpenFile;
import io.subglm.table.convert.ByteWords;
import io.subglm.table.text.CsvScanner;
import io.subglm.table.text.LineBuffer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;

/**
 * The lines of a piece of a bzip2 file, block by block. A line belongs to the block that holds the
 * line end before it. Its position is that block's offset in the file, shifted up, with the line's
 * offset in the block's text below: so it does not depend on the splits.
 */
final class Bzip2Sections implements CsvScanner.Sections {
  /** A block's text is at most 46 MB, where it is all runs of one byte. */
  static final int OFFSET_BITS = 26;

  /** The offset of the first block, after the stream's header. */
  static final int FIRST_BLOCK = 4;

  private final Bzip2Blocks blocks;
  private final String file;
  private final long rangeEnd;
  private final int dataStart;

  /** Whether the current block was decoded to finish a line, and has not had its own turn. */
  private boolean pending;

  Bzip2Sections(OpenFile open, long start, long end, int dataStart) throws IOException {
    file = open.file.shown();
    rangeEnd = end;
    this.dataStart = dataStart;
    blocks = new Bzip2Blocks(open, start);
  }

  @Override
  public boolean startNext(CsvScanner scanner) throws IOException {
    while (pending ? blocks.offset < rangeEnd : blocks.nextOffset() < rangeEnd && blocks.next()) {
      pending = false;
      byte[] own = blocks.text;
      int first = blocks.offset == FIRST_BLOCK ? dataStart : afterLineEnd(own);
      if (first < 0) {
        continue;
      }
      long position = blocks.offset << OFFSET_BITS | first;
      InputStream lines = new ByteArrayInputStream(own, first, own.length - first);
      scanner.start(new SequenceInputStream(lines, restOfLine()), position);
      return true;
    }
    return false;
  }

  /** The text of the following blocks, up to their first line end. */
  private InputStream restOfLine() throws IOException {
    ByteArrayOutputStream rest = new ByteArrayOutputStream();
    while (!pending && blocks.next()) {
      int end = afterLineEnd(blocks.text);
      pending = end >= 0;
      rest.write(blocks.text, 0, pending ? end : blocks.text.length);
      if (rest.size() > LineBuffer.LONGEST_ROW) {
        throw LineBuffer.rowTooLong(file);
      }
    }
    return new ByteArrayInputStream(rest.toByteArray());
  }

  private static int afterLineEnd(byte[] text) {
    for (int i = 0; i < text.length; i++) {
      if (ByteWords.isLineEnd(text[i])) {
        return i + 1;
      }
    }
    return -1;
  }
}
