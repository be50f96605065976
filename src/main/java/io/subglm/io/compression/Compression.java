package io.subglm.io.compression;

import io.subglm.io.file.DataFile;
import io.subglm.io.file.OpenFile;
import io.subglm.settings.Words;
import java.io.IOException;
import java.util.List;

/** How a text file is compressed, by its first bytes or, without a signature, by its name. */
public enum Compression {
  NONE(1, "", List.of()),
  GZIP(8, "\u001f\u008b", List.of(".gz")),
  BZIP2(64, "BZh", List.of(".bz2")),
  ZSTD(8, "(\u00b5/\u00fd", List.of(".zst")),
  XZ(32, "\u00fd7zXZ\0", List.of(".xz")),
  ZIP(8, "PK\3\4", List.of(".zip")),
  /** The frames that the lz4 command writes. */
  LZ4(8, "\4\"M\u0018", List.of()),
  /** Hadoop's blocks, which have no signature. */
  HADOOP_LZ4(4, "", List.of(".lz4")),
  /** Another of Hadoop's codecs. */
  CODEC(8, "", List.of(".deflate", ".snappy", ".lzo"));

  /** The time that a byte of the file takes, roughly, against a byte of plain text. */
  public final int cost;

  private final String signature;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> suffixes;

  Compression(int cost, String signature, List<String> suffixes) {
    this.cost = cost;
    this.signature = signature;
    this.suffixes = suffixes;
  }

  public static Compression of(OpenFile open) throws IOException {
    String start = open.signature();
    for (Compression compression : values()) {
      if (compression.begins(start)) {
        return compression;
      }
    }
    Compression named = ofName(open.file);
    return named.signature.isEmpty() ? named : NONE;
  }

  /** A guess that needs no read, for planning. */
  public static Compression ofName(DataFile file) {
    String suffix = file.suffix();
    for (Compression compression : values()) {
      if (compression.suffixes.contains(suffix)) {
        return compression;
      }
    }
    return NONE;
  }

  /** For a message. */
  public String title() {
    return this == CODEC ? "its codec" : Words.of(this == HADOOP_LZ4 ? LZ4 : this);
  }

  public boolean isSplittable() {
    return this == NONE || this == BZIP2;
  }

  /** Text may begin with BZh too, so the mark of a block or of the stream's end must follow. */
  private boolean begins(String start) {
    return !signature.isEmpty()
        && start.startsWith(signature)
        && (this != BZIP2 || start.startsWith("1AY&SY", 4) || start.startsWith("\u0017rE8P", 4));
  }
}
