package io.subglm.table.text;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.table.ColumnNames;
import io.subglm.table.Texts;
import io.subglm.table.convert.ByteWords;
import io.subglm.table.convert.DecimalMark;
import io.subglm.table.convert.NumberParser;
import io.subglm.table.convert.TextOptions;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the separator and the header of text files from their first lines. */
public final class LayoutFinder {
  /** Where the evidence is equal the first wins, since a comma is often part of a value. */
  private static final byte[] SEPARATORS = {1, '\t', ';', '|', ','};

  private final TextOptions options;
  private final Set<String> wanted = new HashSet<>();

  public LayoutFinder(TextOptions options) {
    this.options = options;
    for (String name : options.columns.isEmpty() ? options.namedColumns : options.columns) {
      wanted.add(ColumnNames.fold(name));
    }
  }

  /**
   * The layout, or null for a file with nothing but blank lines.
   *
   * @param head padded, with whole lines before {@code limit}
   * @param start the offset after any byte-order mark
   */
  public @Nullable Layout find(byte[] head, int start, int limit, Charset charset, String file) {
    byte given = options.separator;
    int declared = declaredSeparator(head, start, limit);
    if (declared >= 0) {
      given = given == 0 ? head[declared] : given;
      start = ByteWords.lineEnd(head, declared);
    }
    Candidate best = null;
    for (byte separator : given == 0 ? SEPARATORS : new byte[] {given}) {
      if (given == 0 && separator != ',' && !occurs(separator, head, start, limit)) {
        continue;
      }
      HeadRows rows = new HeadRows(head, start, limit, separator, charset);
      if (rows.size() == 0) {
        requireNoQuote(head, start, limit, file);
        return null;
      }
      if (Math.max(rows.commonestFieldCount(), rows.fieldCount(0)) > Layout.MOST_COLUMNS) {
        throw new InputException(file + " has more columns than the limit of 100,000");
      }
      Candidate candidate = options.columns.isEmpty() ? withHeader(rows) : withoutHeader(rows);
      if (best == null || Arrays.compare(candidate.merits, best.merits) > 0) {
        best = candidate;
      }
    }
    requireNonNull(best);
    return options.columns.isEmpty() ? named(best, file) : namedByOption(best, file);
  }

  /** The index of the separator in Excel's first line {@code sep=;}, or -1. */
  private static int declaredSeparator(byte[] head, int start, int limit) {
    int at = start < limit && head[start] == '"' ? start + 1 : start;
    return at + 5 < limit
            && new String(head, at, 4, StandardCharsets.ISO_8859_1).equalsIgnoreCase("sep=")
            && TextOptions.canSeparate(head[at + 4])
        ? at + 4
        : -1;
  }

  private static boolean occurs(byte separator, byte[] head, int start, int limit) {
    long separators = ByteWords.repeat(separator);
    for (int at = start, line = 0; at < limit && line < 240; at++, line++) {
      at = ByteWords.fieldEnd(head, at, separators);
      if (head[at] == separator) {
        return true;
      }
    }
    return false;
  }

  private static void requireNoQuote(byte[] head, int start, int limit, String file) {
    Tokenizer tokenizer = new Tokenizer((byte) ',', false);
    for (int at = start; at < limit; at++) {
      at = tokenizer.row(head, at, limit);
      if (at == Tokenizer.OPEN_QUOTE) {
        throw new InputException(file + ": a quote in the first line is never closed");
      }
    }
  }

  /** The header is the first row that has most of the wanted names and about the data's width. */
  private Candidate withHeader(HeadRows rows) {
    int width = rows.commonestFieldCount();
    int header = 0;
    int[] best = {-1};
    for (int row = 0; row < rows.size(); row++) {
      if (rows.fieldCount(row) > Layout.MOST_COLUMNS) {
        continue;
      }
      List<String> texts = rows.texts(row);
      int matches = matches(texts);
      boolean wide = rows.filledCount(row) <= width && rows.fieldCount(row) >= width - 1;
      int filled = texts.size() - Collections.frequency(texts.subList(1, texts.size()), "");
      boolean plausible = wide && 2 * filled > width;
      int[] merits = {matches, plausible ? 1 : 0};
      if (Arrays.compare(merits, best) > 0) {
        best = merits;
        header = row;
      }
      if (plausible && matches == wanted.size()) {
        break;
      }
    }
    boolean divides = width > 1 || rows.fieldCount(header) > 1;
    int preference = divides ? 2 : rows.separator == ',' ? 1 : 0;
    return new Candidate(rows, header, best[0], preference, best[1], -header);
  }

  private Candidate withoutHeader(HeadRows rows) {
    int count = options.columns.size();
    int fitting = 0;
    for (int row = 0; row < rows.size(); row++) {
      fitting += rows.filledCount(row) <= count && rows.fieldCount(row) >= count ? 1 : 0;
    }
    boolean hasHeader = matches(rows.texts(0)) == wanted.size();
    return new Candidate(rows, hasHeader ? 0 : -1, fitting, rows.commonestFieldCount());
  }

  private int matches(List<String> texts) {
    Set<String> found = new HashSet<>();
    for (String text : texts) {
      found.add(ColumnNames.fold(text));
    }
    found.retainAll(wanted);
    return found.size();
  }

  private static Layout named(Candidate found, String file) {
    List<String> names = found.rows.texts(found.header);
    byte[] header = found.rows.bytesOf(found.header);
    if (Texts.decode(header, 0, header.length, found.rows.charset) == null) {
      throw new InputException(file + ": the header " + Texts.encodingAdvice(found.rows.charset));
    }
    if (found.merits[0] == 0 && looksLikeData(names)) {
      throw new InputException(
          file
              + " seems to have no header: it begins with "
              + Texts.show(new String(header, found.rows.charset))
              + "; name its columns with --columns");
    }
    return new Layout(found.rows, found.header, names);
  }

  private static boolean looksLikeData(List<String> texts) {
    NumberParser parser = new NumberParser();
    int numbers = 0;
    for (String text : texts) {
      boolean number =
          Double.isFinite(parser.parse(text, DecimalMark.POINT))
              || Double.isFinite(parser.parse(text, DecimalMark.COMMA));
      numbers += number || text.equals("\\N") ? 1 : 0;
    }
    return 3 * numbers >= texts.size();
  }

  private Layout namedByOption(Candidate found, String file) {
    if (found.merits[0] == 0) {
      throw new InputException(
          String.format(
              "--columns gives %s names, but the rows of %s have %s fields; check it and --separator",
              options.columns.size(), file, found.rows.commonestFieldCount()));
    }
    // A file that does have these names as its header may have them in another order.
    List<String> names = found.header < 0 ? options.columns : found.rows.texts(found.header);
    return new Layout(found.rows, found.header, names);
  }

  /** A separator with its best header. Merits are compared in order, and more is better. */
  private static final class Candidate {
    final HeadRows rows;
    final int header;
    final int[] merits;

    Candidate(HeadRows rows, int header, int... merits) {
      this.rows = rows;
      this.header = header;
      this.merits = merits;
    }
  }
}
