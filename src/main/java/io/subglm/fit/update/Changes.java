package io.subglm.fit.update;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Which of the stored parts still describe the input, and which files are to be read. */
public final class Changes {
  final List<Part> kept = new ArrayList<>();
  final List<FileStamp> unread = new ArrayList<>();

  /** Today's files, with what is known of their content. */
  public final List<FileStamp> all;

  /** Of files. */
  private final long added;

  private final long replaced;
  private final long removed;

  /**
   * @param withContent adds their {@link FileStamp#content} to files, where that can be had. It
   *     gets only those that may have changed.
   */
  public Changes(
      Sketches earlier, List<FileStamp> listed, UnaryOperator<List<FileStamp>> withContent) {
    Map<String, FileStamp> unmatched = new LinkedHashMap<>();
    earlier.files().forEach(file -> unmatched.put(file.entry, file));
    // Today's file, by the entry of the stored one that has the same rows.
    Map<String, FileStamp> same = new HashMap<>();
    List<FileStamp> doubtful = new ArrayList<>();
    for (FileStamp file : listed) {
      FileStamp old = unmatched.get(file.entry);
      if (old != null && (old.times.isEmpty() || old.times.equals(file.times))) {
        unmatched.remove(old.entry);
        same.put(old.entry, file.withContent(old.content));
      } else {
        doubtful.add(file);
      }
    }
    Map<String, Deque<FileStamp>> byContent =
        unmatched.values().stream()
            .filter(file -> !file.content.isEmpty())
            .collect(
                Collectors.groupingBy(
                    file -> file.content, Collectors.toCollection(ArrayDeque::new)));
    for (FileStamp file : withContent.apply(doubtful)) {
      FileStamp old = byContent.getOrDefault(file.content, new ArrayDeque<>()).poll();
      if (old == null) {
        unread.add(file);
      } else {
        unmatched.remove(old.entry);
        same.put(old.entry, file);
      }
    }
    Set<String> gone =
        unmatched.values().stream().map(file -> file.name).collect(Collectors.toSet());
    replaced = unread.stream().filter(file -> gone.contains(file.name)).count();
    added = unread.size() - replaced;
    removed = unmatched.size() - replaced;
    earlier.parts.forEach(part -> sort(part, same));
    all = Part.filesOf(kept);
    all.addAll(unread);
  }

  /** A part that has lost a file is of no use, and its other files are read again. */
  private void sort(Part part, Map<String, FileStamp> same) {
    List<FileStamp> left =
        part.files.stream()
            .flatMap(file -> Stream.ofNullable(same.get(file.entry)))
            .collect(Collectors.toList());
    if (left.size() == part.files.size()) {
      kept.add(new Part(left, part.pieces));
    } else {
      unread.addAll(left);
    }
  }

  /** As in "1 file added, 0 replaced and 1 removed". */
  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%,d %s added, %,d replaced and %,d removed",
        added,
        added == 1 ? "file" : "files",
        replaced,
        removed);
  }
}
