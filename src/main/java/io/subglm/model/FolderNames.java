package io.subglm.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Gives users' names and values folders that are safe and distinct on any file system. */
final class FolderNames {
  /** Well within the 255 bytes of a name, with room for a work folder's long paths. */
  private static final int LONGEST = 120;

  /** Windows keeps these for devices, with any extension. */
  private static final Pattern DEVICE =
      Pattern.compile("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?");

  /** In small letters, since a file system may not tell A from a. */
  private final Set<String> taken = new HashSet<>();

  /** No folder gets the name of one of these files. */
  FolderNames(Collection<String> files) {
    taken.addAll(files);
  }

  static boolean isSafe(String folder) {
    return folder.matches("[A-Za-z0-9%][\\w.%=~-]*");
  }

  /**
   * The parts joined by "=", with the %XX of Hive's folders. A name that is taken gets "~2", "~3",
   * ..
   */
  String next(String... parts) {
    String name = Arrays.stream(parts).map(FolderNames::escaped).collect(Collectors.joining("="));
    if (!isSafe(name) || DEVICE.matcher(name).matches()) {
      // Hadoop passes over names that begin with "_" or ".".
      name = escape(name.charAt(0)) + name.substring(1);
    }
    name =
        name.substring(0, Math.min(name.length(), LONGEST))
            .replaceFirst("%.?$", "")
            .replaceFirst("\\.$", "%2E");
    String unique = name;
    for (int copy = 2; !taken.add(unique.toLowerCase(Locale.ROOT)); copy++) {
      unique = name + "~" + copy;
    }
    return unique;
  }

  private static String escaped(String text) {
    StringBuilder escaped = new StringBuilder();
    for (byte code : text.getBytes(UTF_8)) {
      boolean plain = code > 0 && (Character.isLetterOrDigit(code) || "._-".indexOf(code) >= 0);
      escaped.append(plain ? String.valueOf((char) code) : escape(code & 0xFF));
    }
    return escaped.toString();
  }

  private static String escape(int code) {
    return String.format(Locale.ROOT, "%%%02X", code);
  }
}
