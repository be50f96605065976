package io.subglm.fit.update;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** All that a fit leaves for an update: a sketch for each part, and its estimate. Immutable. */
public final class Sketches {
  /** The model's, which tells its sketches from any other's. NaN until they are stored. */
  public final double deviance;

  /** How the table's columns were read, in words that are only compared. */
  public final String columns;

  final Point estimate;

  /**
   * The mean and the spread in which an estimated Tweedie power's sums were all taken; else empty.
   */
  final double[] units;

  final List<Part> parts;

  Sketches(double deviance, String columns, Point estimate, double[] units, List<Part> parts) {
    this.units = units;
    this.deviance = deviance;
    this.columns = columns;
    this.estimate = estimate;
    this.parts = parts;
  }

  public List<FileStamp> files() {
    return Part.filesOf(parts);
  }

  /**
   * After a compaction, which has put the rows of some files into others. The parts that had them
   * become one. Nothing changes unless all were known.
   *
   * @param removed by their {@link FileStamp#entry}
   */
  public Sketches compacted(Set<String> removed, List<FileStamp> added) {
    List<Part> others = new ArrayList<>();
    List<FileStamp> files = new ArrayList<>();
    List<Piece> pieces = new ArrayList<>();
    for (Part part : parts) {
      if (part.files.stream().anyMatch(file -> removed.contains(file.entry))) {
        files.addAll(part.files);
        pieces.addAll(part.pieces);
      } else {
        others.add(part);
      }
    }
    int before = files.size();
    files.removeIf(file -> removed.contains(file.entry));
    if (removed.isEmpty() || before - files.size() != removed.size()) {
      return this;
    }
    files.addAll(added);
    others.add(new Part(files, pieces));
    return new Sketches(deviance, columns, estimate, units, others);
  }
}
