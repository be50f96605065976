package io.subglm.io.parquet;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import io.subglm.error.InputException;
import io.subglm.io.compression.Lz4Blocks;
import io.subglm.io.file.DataFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.EnumMap;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.PageHeader;

/** Reads and decompresses Parquet pages. The columns of a file share one, with its buffer. */
final class PageInflater {
  private final DataFile file;
  private final Map<CompressionCodec, Decompressor> decompressors =
      new EnumMap<>(CompressionCodec.class);
  private byte[] compressed = new byte[0];

  PageInflater(DataFile file) {
    this.file = file;
  }

  /** Reads the page that follows its header into {@code page}, which is large enough. */
  void read(InputStream chunk, PageHeader header, CompressionCodec codec, byte[] page)
      throws IOException {
    int stored = header.compressed_page_size;
    boolean second = header.isSetData_page_header_v2();
    // The second page format leaves the levels uncompressed.
    int levels =
        second
            ? header.data_page_header_v2.definition_levels_byte_length
                + header.data_page_header_v2.repetition_levels_byte_length
            : 0;
    boolean plain =
        codec == CompressionCodec.UNCOMPRESSED
            || levels == stored
            || (second && !header.data_page_header_v2.is_compressed);
    if (!plain && compressed.length < stored) {
      compressed = new byte[stored + stored / 8];
    }
    byte[] input = plain ? page : compressed;
    if (chunk.readNBytes(input, 0, stored) < stored) {
      throw new IOException("a page is cut short");
    }
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(input, 0, stored);
      if ((int) checksum.getValue() != header.crc) {
        throw new IOException("a page fails its checksum");
      }
    }
    int size = stored;
    if (!plain) {
      System.arraycopy(input, 0, page, 0, levels);
      size = levels + inflate(codec, levels, stored, page, header.uncompressed_page_size);
    }
    if (size != header.uncompressed_page_size) {
      throw new IOException("a page has the wrong size");
    }
  }

  private int inflate(CompressionCodec codec, int from, int to, byte[] page, int size)
      throws IOException {
    if (codec == CompressionCodec.GZIP) {
      try (InputStream gzip =
          new GZIPInputStream(new ByteArrayInputStream(compressed, from, to - from), 1 << 15)) {
        int count = gzip.readNBytes(page, from, size - from);
        // Reading on makes it test its checksum.
        return gzip.read() < 0 ? count : -1;
      }
    }
    if (codec == CompressionCodec.LZ4) {
      try {
        return new Lz4Blocks(new ByteArrayInputStream(compressed, from, to - from))
            .readNBytes(page, from, size - from);
      } catch (IOException | RuntimeException notFramed) {
        // Some writers left out Hadoop's framing, which is why LZ4_RAW replaced this codec.
        return inflate(CompressionCodec.LZ4_RAW, from, to, page, size);
      }
    }
    Decompressor decompressor = decompressors.get(codec);
    if (decompressor == null) {
      decompressor = decompressorOf(codec);
      decompressors.put(codec, decompressor);
    }
    return decompressor.decompress(compressed, from, to - from, page, from, size - from);
  }

  private Decompressor decompressorOf(CompressionCodec codec) {
    switch (codec) {
      case SNAPPY:
        return new SnappyDecompressor();
      case ZSTD:
        return new ZstdDecompressor();
      case LZ4_RAW:
        return new Lz4Decompressor();
      default:
        throw new InputException(
            file.shown()
                + " is compressed with "
                + codec
                + "; write it with Snappy, gzip, ZSTD or LZ4_RAW");
    }
  }
}
