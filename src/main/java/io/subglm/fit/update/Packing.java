package io.subglm.fit.update;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Deals the files that are to be read to parts, so that there are never too many parts. */
final class Packing {
  /** More than a year of days, and a job spends a few milliseconds on each. */
  private static final int MOST_PIECES = 512;

  /** However wide the model. With fewer, every change would be a read of the whole table. */
  private static final int LEAST_ALLOWED = 8;

  /**
   * The d² of all pieces. A triangle for each then takes 64 MB, and the solver holds two of each.
   */
  private static final long HELD_ELEMENTS = 16_000_000;

  /** Files that share a part fill it to this many times the mean size of the most parts. */
  private static final int SHARED_SIZE = 4;

  /** Where there are too many, one in this many is read again, into shared parts. */
  private static final int DISSOLVED = 8;

  /** The parts that stay. */
  final List<Part> kept;

  /** The files of each new part, which follow each other by name. */
  final List<List<FileStamp>> groups = new ArrayList<>();

  Packing(List<Part> earlier, List<FileStamp> unread, int order) {
    int most = (int) Math.max(LEAST_ALLOWED, Math.min(MOST_PIECES, HELD_ELEMENTS / order / order));
    kept = new ArrayList<>(earlier);
    List<FileStamp> files = new ArrayList<>(unread);
    long size =
        SHARED_SIZE * (FileStamp.bytesOf(files) + FileStamp.bytesOf(Part.filesOf(kept))) / most;
    deal(files, pieces() + files.size() <= most ? -1 : size);
    while (!files.isEmpty() && !kept.isEmpty() && pieces() + groups.size() > most) {
      List<Part> bySize = new ArrayList<>(kept);
      bySize.sort(Comparator.comparingLong(part -> part.bytes() / part.pieces.size()));
      for (int p = 0; p < bySize.size(); p++) {
        long bytes = FileStamp.bytesOf(files);
        // A part that at least doubles is seldom read again.
        if (p >= most / DISSOLVED && bySize.get(p).bytes() > Math.min(bytes, size - bytes)) {
          break;
        }
        kept.remove(bySize.get(p));
        files.addAll(bySize.get(p).files);
      }
      deal(files, size);
    }
  }

  private int pieces() {
    return kept.stream().mapToInt(part -> part.pieces.size()).sum();
  }

  private void deal(List<FileStamp> files, long size) {
    files.sort(Comparator.comparing(file -> file.name));
    groups.clear();
    long filled = 0;
    for (FileStamp file : files) {
      if (groups.isEmpty() || filled + file.length > size) {
        groups.add(new ArrayList<>());
        filled = 0;
      }
      groups.get(groups.size() - 1).add(file);
      filled += file.length;
    }
  }

  long bytesToRead() {
    return groups.stream().mapToLong(FileStamp::bytesOf).sum();
  }
}
