package io.subglm.io;

/** A range of one file's bytes. It stands for the rows that start there. */
public final class Piece {
  final InputFile file;
  final long start;
  final long end;

  Piece(InputFile file, long start, long end) {
    this.file = file;
    this.start = start;
    this.end = end;
  }

  long length() {
    return end - start;
  }
}
