package io.subglm.fit.update;

import io.subglm.design.condition.Conditioner;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.Levels;
import io.subglm.design.frame.ModelFrame;
import io.subglm.fit.problem.FitOptions;
import io.subglm.sampling.Draws;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.step.TwoCores;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.List;

/** The pieces' rows in a design's columns, which are conditioned by these same rows. */
final class StoredSample {
  final List<FrameBatch> frames = new ArrayList<>();
  final Preconditioner preconditioner;
  final List<Sample> byPiece = new ArrayList<>();
  final Sample whole = new Sample();

  /** One piece's batches. */
  private static final class Unpacked {
    final List<FrameBatch> frames = new ArrayList<>();
    final List<double[]> weights = new ArrayList<>();
  }

  /** See {@link PackedRows#unpack} for the stride. */
  StoredSample(Design design, FitOptions options, List<Piece> pieces, int stride) {
    int half = pieces.size() / 2;
    List<Unpacked> unpacked = new ArrayList<>();
    List<Unpacked> later = new ArrayList<>();
    TwoCores.run(
        () -> unpack(design, options, pieces.subList(0, half), stride, unpacked),
        () -> unpack(design, options, pieces.subList(half, pieces.size()), stride, later));
    unpacked.addAll(later);
    unpacked.forEach(piece -> frames.addAll(piece.frames));
    preconditioner = Conditioner.preconditionerFor(design, frames);
    // The draws only choose the rows of the report's plots.
    Draws draws = new Draws(options.seed, 0, "");
    for (Unpacked piece : unpacked) {
      Sample sample = new Sample();
      byPiece.add(sample);
      for (int b = 0; b < piece.frames.size(); b++) {
        DesignBatch rows = design.newBatch();
        design.fill(piece.frames.get(b), preconditioner, rows);
        SampleBatch batch =
            new SampleBatch(
                rows, new double[rows.size], new boolean[rows.size], new double[rows.size]);
        weigh(batch, piece.weights.get(b), draws, whole.size());
        sample.add(batch);
        whole.add(batch);
      }
    }
  }

  private static void unpack(
      Design design, FitOptions options, List<Piece> pieces, int stride, List<Unpacked> result) {
    ModelFrame frame = design.frame();
    FrameReader reader =
        FrameReader.withLevels(
            frame, options.glm, new RowTally(RowTally.NO_LIMIT), design.levels());
    for (Piece piece : pieces) {
      Unpacked own = new Unpacked();
      result.add(own);
      piece.rows.unpack(
          frame.columns(),
          stride,
          (batch, weights) -> {
            own.frames.add(copyOf(reader.read(batch), frame, batch.size()));
            own.weights.add(weights);
          });
    }
  }

  private static void weigh(SampleBatch batch, double[] weights, Draws draws, long first) {
    for (int i = 0; i < batch.size(); i++) {
      batch.inverseProbabilities[i] = Math.abs(weights[i]);
      batch.summed[i] = weights[i] > 0;
      batch.draws[i] = draws.at(first + i);
    }
  }

  private static FrameBatch copyOf(FrameBatch rows, ModelFrame frame, int stored) {
    BlockReader.check(rows.size == stored, "the formula cannot use some of its rows");
    FrameBatch copy = new FrameBatch(frame);
    copy.size = rows.size;
    for (int v = 0; v < copy.numbers.length; v++) {
      if (copy.codes[v].length == 0) {
        System.arraycopy(rows.numbers[v], 0, copy.numbers[v], 0, rows.size);
      } else {
        System.arraycopy(rows.codes[v], 0, copy.codes[v], 0, rows.size);
        BlockReader.check(areSeen(copy.codes[v]), "a row has a level that it does not list");
      }
    }
    return copy;
  }

  private static boolean areSeen(int[] codes) {
    for (int code : codes) {
      if (code == Levels.UNSEEN) {
        return false;
      }
    }
    return true;
  }
}
