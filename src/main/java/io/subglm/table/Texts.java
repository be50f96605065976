package io.subglm.table;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/** Small steps on the text of a field. */
public final class Texts {
  private static final int LONGEST_SHOWN = 60;

  private Texts() {}

  /** The text, or null where the bytes are not valid in the character set. */
  public static @Nullable String decode(byte[] bytes, int from, int to, Charset charset) {
    String text = new String(bytes, from, to - from, charset);
    if (text.indexOf('\ufffd') >= 0) {
      try {
        return charset.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from)).toString();
      } catch (CharacterCodingException e) {
        return null;
      }
    }
    return text;
  }

  /** Removes white space from both ends, no-break spaces and byte-order marks included. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (to > from && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** 1 for TRUE and 0 for FALSE, in any letter case or as T and F; else NaN. */
  public static double logical(String text) {
    if (text.equalsIgnoreCase("true") || text.equals("T")) {
      return 1;
    }
    return text.equalsIgnoreCase("false") || text.equals("F") ? 0 : Double.NaN;
  }

  /** In quotes, short and on one line, for a message. */
  public static String show(String text) {
    return show(text, LONGEST_SHOWN);
  }

  public static String show(String text, int longest) {
    StringBuilder shown = new StringBuilder("'");
    for (int i = 0; i < Math.min(text.length(), longest); i++) {
      shown.append(Character.isISOControl(text.charAt(i)) ? ' ' : text.charAt(i));
    }
    return shown.append(text.length() > longest ? "...'" : "'").toString();
  }

  public static String encodingAdvice(Charset charset) {
    return "is not valid "
        + charset.name()
        + "; name the file's character set with --encoding, such as windows-1252";
  }

  private static boolean isSpace(char character) {
    return character <= ' ' || Character.isSpaceChar(character) || character == '\ufeff';
  }
}
