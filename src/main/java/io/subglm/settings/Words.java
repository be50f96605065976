package io.subglm.settings;

import io.subglm.error.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** How users spell enum constants, and which name they meant by a misspelt one. */
public final class Words {
  /** A longer list in a message is cut short. */
  private static final int LISTED = 12;

  private Words() {}

  /** The items with commas between them, or the first few and the number of the others. */
  public static String listed(List<String> items) {
    return items.size() <= LISTED
        ? String.join(", ", items)
        : String.join(", ", items.subList(0, LISTED)) + " and " + (items.size() - LISTED) + " more";
  }

  /** {@code INVERSE_GAUSSIAN} is written {@code inverse-gaussian}. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Finds a constant in any letter case, with dots or underscores for hyphens as R has them. */
  public static <E extends Enum<E>> E parse(Class<E> type, String text, String what) {
    String word = text.trim().toLowerCase(Locale.ROOT).replace('.', '-').replace('_', '-');
    List<String> known = new ArrayList<>();
    for (E constant : type.getEnumConstants()) {
      if (of(constant).equals(word)) {
        return constant;
      }
      known.add(of(constant));
    }
    throw new InputException(
        what + " must be one of " + String.join(", ", known) + ", not '" + text + "'");
  }

  /** The candidate that is fewest edits away, where it is near enough to be a slip. */
  public static Optional<String> nearest(String word, Collection<String> candidates) {
    String best = null;
    int bestDistance = Math.max(2, word.length() / 2) + 1;
    for (String candidate : candidates) {
      int distance =
          editDistance(word.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
      if (distance < bestDistance) {
        best = candidate;
        bestDistance = distance;
      }
    }
    return Optional.ofNullable(best);
  }

  private static int editDistance(String from, String to) {
    int[] row = new int[to.length() + 1];
    Arrays.setAll(row, j -> j);
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replace = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
