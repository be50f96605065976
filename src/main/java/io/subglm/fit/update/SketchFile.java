package io.subglm.fit.update;

import io.subglm.error.InputException;
import io.subglm.fit.sketch.SketchFormat;
import io.subglm.fit.sketch.StoredSums;
import io.subglm.linalg.LinearMap;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The stored form of {@link Sketches}. docs/updates.md has the layout, which is promised: a later
 * release reads every earlier version.
 */
public final class SketchFile {
  public static final String FOLDER = "sketch";
  public static final String NAME = FOLDER + "/parts.bin";

  /** The letters SGLP. */
  private static final int MAGIC = 0x53474C50;

  private static final int VERSION = 1;

  private SketchFile() {}

  /** {@code deviance} is the one that their model reports. */
  public static byte[] toBytes(Sketches sketches, double deviance) {
    List<Piece> pieces =
        sketches.parts.stream().flatMap(part -> part.pieces.stream()).collect(Collectors.toList());
    List<Reading> readings =
        pieces.stream().map(piece -> piece.reading).distinct().collect(Collectors.toList());
    BlockWriter out = new BlockWriter();
    out.number(deviance);
    out.text(sketches.columns);
    write(out, sketches.estimate);
    out.numbers(sketches.units);
    out.list(readings, reading -> write(out, reading));
    out.list(
        sketches.parts,
        part -> {
          out.list(
              part.files,
              file -> {
                out.number((double) file.length);
                Stream.of(file.name, file.entry, file.times, file.content).forEach(out::text);
              });
          out.list(part.pieces, piece -> write(out, piece, readings.indexOf(piece.reading)));
        });
    List<byte[]> blocks = new ArrayList<>(List.of(out.deflated()));
    readings.forEach(reading -> blocks.add(reading.metric.block));
    pieces.forEach(piece -> blocks.addAll(List.of(piece.model.block, piece.rows.block)));
    long size =
        3L * Integer.BYTES + blocks.stream().mapToLong(block -> Integer.BYTES + block.length).sum();
    ByteBuffer file = ByteBuffer.allocate(Math.toIntExact(size)).putInt(MAGIC).putInt(VERSION);
    blocks.forEach(block -> file.putInt(block.length).put(block));
    return file.putInt(SketchFormat.checksum(file.array())).array();
  }

  private static void write(BlockWriter out, Point point) {
    out.map(point.levels, out::texts);
    out.numbers(point.beta);
    out.numbers(point.nullBeta);
  }

  private static void write(BlockWriter out, Reading reading) {
    write(out, reading.anchor);
    for (int k = 0; k < reading.order(); k++) {
      double[] column = reading.toPlain.column(k);
      out.list(
          IntStream.range(0, column.length)
              .filter(j -> column[j] != 0)
              .boxed()
              .collect(Collectors.toList()),
          j -> {
            out.integer(j);
            out.number(column[j]);
          });
    }
    out.number(reading.density);
  }

  private static void write(BlockWriter out, Piece piece, int reading) {
    out.integer(reading);
    out.texts(piece.counts);
    out.numbers(piece.totals);
    out.map(piece.levels, levels -> out.map(levels, out::integer));
    out.map(piece.nullModel.arrays, out::numbers);
    out.map(piece.undrawn.arrays, out::numbers);
    out.integer(piece.rows.size);
    out.integer(piece.thinned ? 1 : 0);
  }

  /**
   * Reads what {@link #toBytes} has written.
   *
   * @param source what to call the file in a message
   * @throws DamagedSketch if the bytes are not those that were written
   * @throws InputException if they come from a later release
   */
  public static Sketches fromBytes(byte[] bytes, String source) {
    ByteBuffer file = ByteBuffer.wrap(bytes);
    BlockReader.check(
        bytes.length >= 3 * Integer.BYTES && file.getInt() == MAGIC,
        "it does not begin as a sketch does");
    int end = bytes.length - Integer.BYTES;
    BlockReader.check(file.getInt(end) == SketchFormat.checksum(bytes), "its checksum is wrong");
    int version = file.limit(end).getInt();
    if (version != VERSION) {
      throw new InputException(
          source
              + " has version "
              + version
              + ", and this release reads version "
              + VERSION
              + "; use a newer subglm");
    }
    BlockReader in = new BlockReader(block(file));
    double deviance = in.number();
    String columns = in.text();
    Point estimate = point(in);
    double[] units = in.numbers();
    List<Reading> readings = in.list(() -> reading(in, file));
    List<Part> parts =
        in.list(() -> new Part(in.list(() -> stamp(in)), in.list(() -> piece(in, readings, file))));
    in.end();
    BlockReader.check(!file.hasRemaining(), "it holds more than it states");
    return new Sketches(deviance, columns, estimate, units, parts);
  }

  private static byte[] block(ByteBuffer file) {
    int length = file.remaining() < Integer.BYTES ? -1 : file.getInt();
    BlockReader.check(length >= 0 && length <= file.remaining(), "it ends early");
    byte[] block = new byte[length];
    file.get(block);
    return block;
  }

  private static Point point(BlockReader in) {
    return new Point(in.map(in::texts), in.numbers(), in.numbers());
  }

  private static Reading reading(BlockReader in, ByteBuffer file) {
    Point anchor = point(in);
    int order = anchor.beta.length;
    LinearMap toPlain =
        new LinearMap(
            order,
            order,
            k -> {
              double[] column = new double[order];
              for (int left = in.integer(); left > 0; left--) {
                int row = in.integer();
                BlockReader.check(row >= 0 && row < order, "a matrix is not square");
                column[row] = in.number();
              }
              return column;
            });
    return new Reading(anchor, toPlain, new PackedSums(block(file)), in.number());
  }

  private static FileStamp stamp(BlockReader in) {
    long length = (long) in.number();
    return new FileStamp(in.text(), length, in.text(), in.text(), in.text());
  }

  private static Piece piece(BlockReader in, List<Reading> readings, ByteBuffer file) {
    int reading = in.integer();
    BlockReader.check(reading >= 0 && reading < readings.size(), "a piece has no anchor");
    return new Piece(
        readings.get(reading),
        in.texts(),
        in.numbers(),
        in.map(() -> in.map(in::integer)),
        new PackedSums(block(file)),
        new StoredSums(in.map(in::numbers)),
        new StoredSums(in.map(in::numbers)),
        new PackedRows(in.integer(), block(file)),
        in.integer() != 0);
  }
}
