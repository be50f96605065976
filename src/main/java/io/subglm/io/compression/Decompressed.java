package io.subglm.io.compression;

import io.airlift.compress.zstd.ZstdInputStream;
import io.subglm.error.InputException;
import io.subglm.io.file.BulkStream;
import io.subglm.io.file.DataFile;
import io.subglm.io.file.OpenFile;
import io.subglm.settings.Words;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.hadoop.io.compress.DecompressorStream;
import org.apache.hadoop.io.compress.zlib.BuiltInGzipDecompressor;
import org.jspecify.annotations.Nullable;

/** A compressed file's content from its start. Damage is an input error that names the file. */
public final class Decompressed extends BulkStream {
  private final OpenFile open;
  private final String formatName;
  private final InputStream decoder;
  private @Nullable BuiltInGzipDecompressor gzip;

  public Decompressed(Configuration conf, OpenFile open, Compression compression)
      throws IOException {
    this.open = open;
    formatName = compression == Compression.CODEC ? "its name says" : Words.of(compression);
    try {
      if (compression == Compression.GZIP) {
        gzip = new BuiltInGzipDecompressor();
        decoder = new DecompressorStream(open.from(0), gzip, 1 << 15);
      } else if (compression == Compression.ZSTD) {
        decoder = Zstd.decoder(open.from(0));
      } else {
        decoder = codecOf(conf, open.file).createInputStream(open.from(0));
      }
    } catch (IOException | RuntimeException e) {
      throw open.damaged(formatName, e);
    }
  }

  /** A class of its own, so that the library is loaded only for such files. */
  private static final class Zstd {
    static InputStream decoder(InputStream file) {
      return new ZstdInputStream(file);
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
    } catch (IOException | RuntimeException e) {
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
