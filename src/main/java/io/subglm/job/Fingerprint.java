package io.subglm.job;

import io.subglm.io.InputFile;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.Serializable;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * What a fit's stages were made from: the release, the options, and each file's length and time.
 */
final class Fingerprint implements Serializable {
  private static final long serialVersionUID = 1L;

  /** These leave the stages' results as they are. The input is compared by its files. */
  private static final Set<Option> IMMATERIAL =
      EnumSet.of(
          Option.INPUT,
          Option.OUTPUT,
          Option.OVERWRITE,
          Option.SPLIT_SIZE,
          Option.FAN_IN,
          Option.JSON,
          Option.VERBOSE,
          Option.QUIET);

  final Settings settings;

  private final String release = currentRelease();
  private final Map<String, String> files;

  Fingerprint(Settings settings, List<InputFile> files) {
    this.settings = settings;
    this.files = describe(files);
  }

  /** The first difference in the release or the options, in words. */
  Optional<String> changeIn(Settings now) {
    if (!release.equals(currentRelease())) {
      return Optional.of("release " + release + " of subglm began it");
    }
    for (Option option : Option.values()) {
      String before = settings.text(option, "");
      if (!IMMATERIAL.contains(option) && !before.equals(now.text(option, ""))) {
        return Optional.of(
            option.flag() + " was " + (before.isEmpty() ? "not set" : "'" + before + "'"));
      }
    }
    return Optional.empty();
  }

  /** The first difference in the input, in words. */
  Optional<String> changeIn(List<InputFile> listed) {
    Map<String, String> now = describe(listed);
    for (Map.Entry<String, String> file : files.entrySet()) {
      String state = now.remove(file.getKey());
      if (!file.getValue().equals(state)) {
        return Optional.of(file.getKey() + (state == null ? " is gone" : " has changed"));
      }
    }
    return now.keySet().stream().findFirst().map(path -> path + " is new");
  }

  /** The relative name counts too, since it keys the draws. */
  private static Map<String, String> describe(List<InputFile> files) {
    Map<String, String> states = new TreeMap<>();
    for (InputFile file : files) {
      states.put(
          file.path(), file.length() + " " + file.modificationTime() + " " + file.relativeName());
    }
    return states;
  }

  private static String currentRelease() {
    return String.valueOf(Fingerprint.class.getPackage().getImplementationVersion());
  }
}
