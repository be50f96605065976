package io.subglm.fit.sketch;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Predictors;
import io.subglm.error.InputException;
import io.subglm.family.Glm;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a {@link Sketch}. Numbers are big-endian, and d is the length of β.
 *
 * <pre>
 * sketch   "SGLK", int version, int d, int K, double typical mean, int pieces, each, int CRC-32C
 * piece    anchor[d], sums, byte 1 and undrawn or byte 0, int batches, each
 * sums     score[d], first moments[d], excess slope[d], 6 totals, byte overlapping[d],
 *          and for each Sums.Part byte 1 and a matrix, or byte 0
 * undrawn  the metric's matrix and its inverse, squared distances[100], leverages[100]
 * matrix   the lower triangle by rows
 * batch    int rows n, int dense, int sparse, byte on vectors, int dense columns[dense],
 *          values[dense][n], for each sparse slot int columns[n] and values[n],
 *          response[n], weight[n], offset[n], 1/p[n], draw[n], byte summed[n]
 * </pre>
 *
 * <p>The family and the columns are the model's, which is stored beside it. No array is allocated
 * before the bytes that are left have been found enough to fill it.
 */
public final class SketchFormat {
  private static final int MAGIC = 0x53474C4B;
  private static final int VERSION = 1;

  private SketchFormat() {}

  public static byte[] toBytes(Sketch sketch) {
    Writer counting = new Writer(null);
    counting.write(sketch);
    ByteBuffer out = ByteBuffer.allocate(Math.addExact(counting.size, Integer.BYTES));
    new Writer(out).write(sketch);
    return out.putInt(checksum(out.array())).array();
  }

  /** Refuses bytes that are damaged, of a later version, or of a model with other predictors. */
  public static Sketch fromBytes(byte[] bytes, Glm glm) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    check(bytes.length >= 3 * Integer.BYTES && in.getInt() == MAGIC, "it does not begin as one");
    int version = in.getInt();
    check(
        version == VERSION,
        "it has version " + version + ", and this release reads version " + VERSION);
    int end = bytes.length - Integer.BYTES;
    check(in.getInt(end) == checksum(bytes), "its checksum is wrong");
    try {
      return new Reader(in.limit(end), glm).sketch();
    } catch (BufferUnderflowException e) {
      throw new InputException("the sketch cannot be read: it ends early", e);
    }
  }

  /** The CRC-32C of all but the last four bytes, which are its place. */
  public static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, bytes.length - Integer.BYTES);
    return (int) crc.getValue();
  }

  private static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new InputException("the sketch cannot be read: " + otherwise);
    }
  }

  /** What a job sends in a sketch's place. */
  static final class Parcel implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Glm glm;
    private final byte[] bytes;

    Parcel(Sketch sketch) {
      glm = sketch.glm;
      bytes = toBytes(sketch);
    }

    private Object readResolve() {
      return fromBytes(bytes, glm);
    }
  }

  /** Without a buffer it only counts the bytes. */
  private static final class Writer {
    private final @Nullable ByteBuffer out;
    private int size;

    Writer(@Nullable ByteBuffer out) {
      this.out = out;
    }

    void write(Sketch sketch) {
      integers(MAGIC, VERSION, sketch.order(), sketch.glm.likelihood().predictors());
      numbers(sketch.typicalMean);
      integers(sketch.pieces.size());
      for (Sketch.Piece piece : sketch.pieces) {
        numbers(piece.anchor);
        write(piece.gap);
        flags(1, i -> piece.undrawn != null);
        if (piece.undrawn != null) {
          write(piece.undrawn.metric.matrix);
          write(piece.undrawn.metric.inverse);
          numbers(piece.undrawn.bound.squaredDistances);
          numbers(piece.undrawn.bound.leverages);
        }
        integers(piece.sample.batches().size());
        piece.sample.batches().forEach(this::write);
      }
    }

    private void write(Sums sums) {
      Stream.of(sums.score, sums.firstMoments, sums.excessSlope).forEach(this::numbers);
      numbers(
          sums.deviance,
          sums.excess,
          sums.pearson,
          sums.weight,
          sums.predictorSquares,
          sums.perfectlyFittedInformation);
      flags(sums.score.length, sums.overlapping::get);
      for (Part part : Part.values()) {
        flags(1, i -> sums.has(part));
        if (sums.has(part)) {
          write(sums.get(part));
        }
      }
    }

    private void write(Symmetric matrix) {
      IntStream.range(0, matrix.order()).mapToObj(matrix::lowerRow).forEach(this::numbers);
    }

    private void write(SampleBatch batch) {
      DesignBatch rows = batch.rows;
      Consumer<double[]> byRow = values -> numbers(Arrays.copyOf(values, rows.size));
      integers(rows.size, rows.dense.length, rows.sparseValues.length);
      flags(1, i -> rows.onVectors);
      integers(rows.denseColumns);
      Arrays.stream(rows.dense).forEach(byRow);
      for (int s = 0; s < rows.sparseValues.length; s++) {
        integers(Arrays.copyOf(rows.sparseColumns[s], rows.size));
        byRow.accept(rows.sparseValues[s]);
      }
      Stream.of(rows.response, rows.weight, rows.offset, batch.inverseProbabilities, batch.draws)
          .forEach(byRow);
      flags(rows.size, i -> batch.summed[i]);
    }

    private void integers(int... values) {
      put(Integer.BYTES * values.length, rest -> rest.asIntBuffer().put(values));
    }

    private void numbers(double... values) {
      put(Double.BYTES * values.length, rest -> rest.asDoubleBuffer().put(values));
    }

    private void flags(int count, IntPredicate flag) {
      put(
          count,
          rest -> IntStream.range(0, count).forEach(i -> rest.put((byte) (flag.test(i) ? 1 : 0))));
    }

    private void put(int bytes, Consumer<ByteBuffer> writing) {
      size = Math.addExact(size, bytes);
      if (out != null) {
        writing.accept(out);
        out.position(size);
      }
    }
  }

  private static final class Reader {
    private final ByteBuffer in;
    private final Glm glm;
    private final int order;
    private final int coefficients;

    Reader(ByteBuffer in, Glm glm) {
      this.in = in;
      this.glm = glm;
      order = count(Double.BYTES);
      int predictors = glm.likelihood().predictors();
      check(in.getInt() == predictors, "it is of another family");
      coefficients = new Predictors(glm).columns(order);
    }

    Sketch sketch() {
      double typicalMean = in.getDouble();
      List<Sketch.Piece> pieces = new ArrayList<>();
      for (int left = count(1); left > 0; left--) {
        double[] anchor = fill(new double[order]);
        Sums gap = sums();
        UndrawnRows undrawn = in.get() == 0 ? null : undrawn(anchor);
        Sample sample = new Sample();
        for (int batches = count(1); batches > 0; batches--) {
          sample.add(batch());
        }
        pieces.add(new Sketch.Piece(anchor, gap, sample, undrawn));
      }
      check(!pieces.isEmpty() && !in.hasRemaining(), "its size is not the one that it states");
      return new Sketch(glm, typicalMean, pieces);
    }

    private Sums sums() {
      Sums sums = new Sums(order);
      List.of(sums.score, sums.firstMoments, sums.excessSlope).forEach(this::fill);
      sums.deviance = in.getDouble();
      sums.excess = in.getDouble();
      sums.pearson = in.getDouble();
      sums.weight = in.getDouble();
      sums.predictorSquares = in.getDouble();
      sums.perfectlyFittedInformation = in.getDouble();
      IntStream.range(0, order).forEach(j -> sums.overlapping.set(j, in.get() != 0));
      for (Part part : Part.values()) {
        if (in.get() != 0) {
          sums.matrices.put(part, matrix());
        }
      }
      return sums;
    }

    private UndrawnRows undrawn(double[] anchor) {
      UndrawnRows undrawn =
          new UndrawnRows(anchor, new Metric(matrix(), matrix()), new UndrawnRowBound());
      fill(undrawn.bound.squaredDistances);
      fill(undrawn.bound.leverages);
      return undrawn;
    }

    private Symmetric matrix() {
      need(order * (order + 1L) / 2 * Double.BYTES);
      Symmetric matrix = new Symmetric(order);
      IntStream.range(0, order).mapToObj(matrix::lowerRow).forEach(this::fill);
      return matrix;
    }

    private SampleBatch batch() {
      int size = count(1);
      int dense = count(1);
      int sparse = count(1);
      check(
          size <= RowBatch.CAPACITY && (long) dense + sparse <= coefficients,
          "a batch is larger than any");
      boolean onVectors = in.get() != 0;
      need((long) size * (dense + sparse) * Double.BYTES);
      DesignBatch rows = new DesignBatch(coefficients, columns(new int[dense]), sparse, size);
      checkRising(dense, k -> rows.denseColumns[k]);
      rows.size = size;
      rows.onVectors = onVectors;
      Arrays.stream(rows.dense).forEach(this::fill);
      for (int s = 0; s < sparse; s++) {
        columns(rows.sparseColumns[s]);
        fill(rows.sparseValues[s]);
      }
      IntStream.range(0, size).forEach(i -> checkRising(sparse, s -> rows.sparseColumns[s][i]));
      SampleBatch batch =
          new SampleBatch(rows, new double[size], new boolean[size], new double[size]);
      List.of(rows.response, rows.weight, rows.offset, batch.inverseProbabilities, batch.draws)
          .forEach(this::fill);
      IntStream.range(0, size).forEach(i -> batch.summed[i] = in.get() != 0);
      return batch;
    }

    private static void checkRising(int count, IntUnaryOperator column) {
      for (int k = 1; k < count; k++) {
        check(column.applyAsInt(k - 1) < column.applyAsInt(k), "a row's columns are out of order");
      }
    }

    /** A number of things, each of which takes at least these bytes. */
    private int count(int bytesEach) {
      int count = in.getInt();
      need((long) count * bytesEach);
      return count;
    }

    private void need(long bytes) {
      check(bytes >= 0 && bytes <= in.remaining(), "it states more than it holds");
    }

    private int[] columns(int[] columns) {
      in.asIntBuffer().get(columns);
      in.position(in.position() + Integer.BYTES * columns.length);
      check(
          Arrays.stream(columns).allMatch(j -> j >= 0 && j < coefficients),
          "a row has a column that the model lacks");
      return columns;
    }

    private double[] fill(double[] values) {
      in.asDoubleBuffer().get(values);
      in.position(in.position() + Double.BYTES * values.length);
      return values;
    }
  }
}
