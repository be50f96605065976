package io.subglm.io.compression;

import io.airlift.compress.zstd.ZstdInputStream;
import io.subglm.error.InputException;
import io.subglm.io.file.BulkStream;
import io.subglm.io.file.DataFile;
import io.subglm.io.file.OpenFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.hadoop.io.compress.DecompressorStream;
import org.apache.hadoop.io.compress.zlib.BuiltInGzipDecompressor;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.XZInputStream;

/** A compressed file's content from its start. Damage is an input error that names the file. */
public final class Decompressed extends BulkStream {
  private static final int BUFFER = 1 << 15;

  private final OpenFile open;
  private final String formatName;
  private final InputStream decoder;
  private @Nullable BuiltInGzipDecompressor gzip;

  public Decompressed(Configuration conf, OpenFile open, Compression compression)
      throws IOException {
    this.open = open;
    formatName = compression == Compression.CODEC ? "its name says" : compression.title();
    try {
      decoder = decoderOf(conf, compression);
    } catch (IOException | RuntimeException | LinkageError e) {
      throw open.damaged(formatName, e);
    }
  }

  private InputStream decoderOf(Configuration conf, Compression compression) throws IOException {
    switch (compression) {
      case GZIP:
        gzip = new BuiltInGzipDecompressor();
        return new DecompressorStream(open.from(0), gzip, BUFFER);
      case ZSTD:
        return Zstd.decoder(open.from(0));
      case XZ:
        return Xz.decoder(buffered(), open.file);
      case ZIP:
        return ZippedTable.of(open);
      case LZ4:
        return Lz4Frames.decoder(buffered());
      case HADOOP_LZ4:
        return new Lz4Blocks(buffered());
      default:
        return codecOf(conf, open.file).createInputStream(open.from(0));
    }
  }

  private InputStream buffered() {
    return new BufferedInputStream(open.from(0), BUFFER);
  }

  /** Each library has a class of its own here, so that it is loaded only for its files. */
  private static final class Zstd {
    static InputStream decoder(InputStream file) {
      return new ZstdInputStream(file);
    }
  }

  private static final class Lz4Frames {
    static InputStream decoder(InputStream file) throws IOException {
      return new FramedLZ4CompressorInputStream(file, true);
    }
  }

  private static final class Xz {
    static InputStream decoder(InputStream bytes, DataFile file) throws IOException {
      // The dictionary may take half of the heap; xz -9 needs 65 MB.
      long kilobytes = Math.min(Runtime.getRuntime().maxMemory() >> 11, Integer.MAX_VALUE);
      InputStream text = new XZInputStream(bytes, (int) kilobytes);
      return new BulkStream() {
        @Override
        protected int readSome(byte[] into, int at, int length) throws IOException {
          try {
            return text.read(into, at, length);
          } catch (MemoryLimitException e) {
            throw new InputException(
                file.shown()
                    + " needs "
                    + (e.getMemoryNeeded() >> 10)
                    + " MB to be decompressed; give Java a heap of twice that, or use a lower level of xz",
                e);
          }
        }
      };
    }
  }

  private static CompressionCodec codecOf(Configuration conf, DataFile file) {
    CompressionCodec codec = new CompressionCodecFactory(conf).getCodec(new Path(file.path()));
    if (codec == null) {
      throw new InputException(file.shown() + " needs a codec that io.compression.codecs lacks");
    }
    return codec;
  }

  @Override
  protected int readSome(byte[] into, int at, int length) throws IOException {
    try {
      return decoder.read(into, at, length);
    } catch (IOException | RuntimeException | LinkageError e) {
      throw open.damaged(formatName, e);
    }
  }

  @Override
  public void close() throws IOException {
    decoder.close();
    if (gzip != null) {
      gzip.end();
    }
  }
}
