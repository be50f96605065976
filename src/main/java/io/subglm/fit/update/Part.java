package io.subglm.fit.update;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Some of the input's files, which are read together or not at all, and their sketch. Immutable.
 */
final class Part implements Serializable {
  private static final long serialVersionUID = 1L;

  final List<FileStamp> files;

  /** One, unless a compaction has mixed the rows of several parts. */
  final List<Piece> pieces;

  Part(List<FileStamp> files, List<Piece> pieces) {
    this.files = files;
    this.pieces = pieces;
  }

  long bytes() {
    return FileStamp.bytesOf(files);
  }

  long rowsUsed() {
    return pieces.stream().mapToLong(piece -> piece.tally().used()).sum();
  }

  int rowsHeld() {
    return pieces.stream().mapToInt(piece -> piece.rows.size).sum();
  }

  static List<FileStamp> filesOf(Collection<Part> parts) {
    return parts.stream().flatMap(part -> part.files.stream()).collect(Collectors.toList());
  }
}
