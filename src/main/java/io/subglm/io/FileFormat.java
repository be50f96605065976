package io.subglm.io;

import io.subglm.error.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;

/** What a file is, by its first bytes and, for codecs that have no signature, by its name. */
enum FileFormat {
  PLAIN,
  GZIP,
  BZIP2,
  ZSTD,
  /** Another of Hadoop's codecs. */
  CODEC,
  PARQUET,
  ORC;

  private static final List<String> CODEC_SUFFIXES = List.of(".deflate", ".snappy", ".lz4", ".lzo");

  /** Signatures of formats that are not read, and what each is. */
  private static final String[][] FOREIGN = {
    {"PK\3\4", "a zip archive or an Excel workbook"},
    {"\u00d0\u00cf\u0011\u00e0", "an Excel workbook"},
    {"Obj\1", "an Avro file"},
    {"SEQ\6", "a SequenceFile"},
    {"\u00fd7zXZ", "compressed with xz"},
    {"ARROW1\0", "an Arrow file"},
    {"PARE\u0015", "an encrypted Parquet file"}
  };

  static FileFormat of(OpenFile open) throws IOException {
    byte[] first = new byte[16];
    String start = new String(first, 0, open.read(0, first, 0, 16), StandardCharsets.ISO_8859_1);
    for (String[] foreign : FOREIGN) {
      if (start.startsWith(foreign[0])) {
        throw new InputException(
            open.file.shown() + " is " + foreign[1] + "; give delimited text, Parquet or ORC");
      }
    }
    if (start.startsWith("\u001f\u008b")) {
      return GZIP;
    }
    if (start.startsWith("BZh")
        && (start.startsWith("1AY&SY", 4) || start.startsWith("\u0017rE8P", 4))) {
      return BZIP2;
    }
    if (start.startsWith("(\u00b5/\u00fd")) {
      return ZSTD;
    }
    // A header may begin with PAR1 or ORC too, but it goes on as text.
    if (start.startsWith("PAR1") && (start.length() == 4 || isBinary(start))) {
      return PARQUET;
    }
    if (start.startsWith("ORC")
        && (isBinary(start) || ofName(open.file) == ORC || endsAsOrc(open))) {
      return ORC;
    }
    return ofName(open.file) == CODEC ? CODEC : PLAIN;
  }

  /** A guess that needs no read, for planning. */
  static FileFormat ofName(InputFile file) {
    String name = file.path();
    String suffix = name.substring(Math.max(0, name.lastIndexOf('.'))).toLowerCase(Locale.ROOT);
    switch (suffix) {
      case ".gz":
        return GZIP;
      case ".bz2":
        return BZIP2;
      case ".zst":
        return ZSTD;
      case ".parquet":
        return PARQUET;
      case ".orc":
        return ORC;
      default:
        return CODEC_SUFFIXES.contains(suffix) ? CODEC : PLAIN;
    }
  }

  boolean isColumnar() {
    return this == PARQUET || this == ORC;
  }

  boolean isSplittable() {
    return this == PLAIN || this == BZIP2 || isColumnar();
  }

  /** The postscript ends with the signature, and its length follows. */
  private static boolean endsAsOrc(OpenFile open) throws IOException {
    byte[] last = new byte[4];
    open.read(Math.max(0, open.file.length() - 5), last, 0, 4);
    return new String(last, StandardCharsets.ISO_8859_1).equals("\3ORC");
  }

  private static boolean isBinary(String start) {
    for (int i = 0; i < start.length(); i++) {
      char character = start.charAt(i);
      if (character < ' ' && "\t\n\r\1".indexOf(character) < 0) {
        return true;
      }
    }
    return false;
  }
}
