package io.subglm.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.error.InputException;
import io.subglm.io.file.BulkStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Tells a text's character set, and turns those that cannot be scanned as bytes into UTF-8. */
public final class Encodings {
  private Encodings() {}

  static boolean hasUtf8Mark(byte[] head, int length) {
    return length >= 3
        && head[0] == (byte) 0xEF
        && head[1] == (byte) 0xBB
        && head[2] == (byte) 0xBF;
  }

  /** What a byte-order mark or the zero bytes of UTF-16 show, or else the given set. */
  public static Charset detect(byte[] head, int length, Charset given) {
    if (hasUtf8Mark(head, length)) {
      return UTF_8;
    }
    if (length < 2) {
      return given;
    }
    int first = (head[0] & 0xFF) << 8 | (head[1] & 0xFF);
    int second = length < 4 ? -1 : (head[2] & 0xFF) << 8 | (head[3] & 0xFF);
    if (first == 0xFFFE) {
      return second == 0 ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    if (first == 0xFEFF) {
      return StandardCharsets.UTF_16BE;
    }
    if (first == 0 && second == 0xFEFF) {
      return Charset.forName("UTF-32BE");
    }
    int[] zeros = new int[2];
    int examined = Math.min(length, 256);
    for (int i = 0; i < examined; i++) {
      zeros[i & 1] += head[i] == 0 ? 1 : 0;
    }
    if (given.equals(UTF_8) || given.equals(StandardCharsets.UTF_16)) {
      if (zeros[1] > examined / 4 && zeros[0] <= examined / 32) {
        return StandardCharsets.UTF_16LE;
      }
      if (zeros[0] > examined / 4 && zeros[1] <= examined / 32) {
        return StandardCharsets.UTF_16BE;
      }
    }
    return given;
  }

  /** Whether a byte below 128 always means its ASCII character. */
  static boolean extendsAscii(Charset charset) {
    if (charset.equals(UTF_8)) {
      return true;
    }
    byte[] ascii = new byte[128];
    for (int i = 0; i < ascii.length; i++) {
      ascii[i] = (byte) i;
    }
    return charset.canEncode()
        && charset.newEncoder().maxBytesPerChar() == 1
        && new String(ascii, charset).equals(new String(ascii, UTF_8));
  }

  static InputStream toUtf8(InputStream source, Charset charset, String file) {
    Reader reader = new InputStreamReader(source, charset.newDecoder());
    return new BulkStream() {
      private final char[] chars = new char[8193];
      private InputStream pending = InputStream.nullInputStream();

      @Override
      protected int readSome(byte[] into, int at, int length) throws IOException {
        if (pending.available() == 0) {
          try {
            int count = reader.read(chars, 0, chars.length - 1);
            if (count < 0) {
              return -1;
            }
            if (Character.isHighSurrogate(chars[count - 1])) {
              chars[count++] = (char) reader.read();
            }
            pending = new ByteArrayInputStream(new String(chars, 0, count).getBytes(UTF_8));
          } catch (CharacterCodingException e) {
            throw new InputException(
                file + " is truncated or not valid " + charset + "; check --encoding", e);
          }
        }
        return pending.read(into, at, length);
      }

      @Override
      public void close() throws IOException {
        reader.close();
      }
    };
  }
}
