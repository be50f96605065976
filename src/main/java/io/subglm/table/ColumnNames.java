package io.subglm.table;

import io.subglm.error.InputException;
import io.subglm.settings.Words;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;

/** Finds the column that a name means. */
public final class ColumnNames {
  private static final int MOST_LISTED = 12;

  private ColumnNames() {}

  /** The form in which names that differ only in letter case or Unicode form are equal. */
  public static String fold(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) >= 0x80) {
        return Normalizer.normalize(name, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
      }
    }
    return name.toLowerCase(Locale.ROOT);
  }

  /** The indexes of the exact fits or, where there is none, of those in another letter case. */
  public static List<Integer> fits(List<String> names, String name) {
    List<Integer> fits = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      if (names.get(i).equals(name)) {
        fits.add(i);
      }
    }
    if (fits.isEmpty()) {
      String folded = fold(name);
      for (int i = 0; i < names.size(); i++) {
        if (fold(names.get(i)).equals(folded)) {
          fits.add(i);
        }
      }
    }
    // A model may know a header's first name with the # that made the line a comment.
    return fits.isEmpty() && name.startsWith("#") ? fits(names, name.substring(1).strip()) : fits;
  }

  /** The index of the only fit. The owner, a file or "the input", is for the message. */
  public static int indexOf(List<String> names, String name, String owner) {
    List<Integer> fits = fits(names, name);
    if (fits.size() == 1) {
      return fits.get(0);
    }
    if (fits.size() > 1) {
      throw new InputException(
          String.format(
              "%s has %s columns that could be %s (numbers %s and %s); give them distinct names",
              owner, fits.size(), Texts.show(name), fits.get(0) + 1, fits.get(1) + 1));
    }
    StringJoiner listed = new StringJoiner(", ");
    for (String known : names.subList(0, Math.min(names.size(), MOST_LISTED))) {
      listed.add(Texts.show(known));
    }
    String all = "its columns are " + listed + (names.size() > MOST_LISTED ? " and more" : "");
    Optional<String> nearest = Words.nearest(name, names);
    throw new InputException(
        owner
            + " has no column "
            + Texts.show(name)
            + "; "
            + (nearest.isPresent() ? "did you mean " + Texts.show(nearest.get()) + "?" : all));
  }
}
