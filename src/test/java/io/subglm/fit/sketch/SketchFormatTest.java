package io.subglm.fit.sketch;

import static io.subglm.testing.Rows.row;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.design.encode.DesignBatch;
import io.subglm.error.InputException;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import io.subglm.testing.Rows;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SketchFormatTest {
  private static final double[] BETA = {0.2, -0.1, 0.3, 0.1, 0.7};

  /** Two anchors, with dense and sparse columns, an estimated θ and a bound on undrawn rows. */
  private static Sketch sketch() throws IOException {
    Settings settings =
        Fits.settings(
            Path.of("src/test/resources/r/groups.csv"),
            "over ~ x + g",
            "family=negative-binomial pilot-size=200 sample-size=300");
    FitResult fit = MemoryTable.read(new Configuration(), settings, warning -> {}).fit(settings);
    Sample sample = new Sample();
    fit.last.rowsForPlots.forEach(sample::add);
    UndrawnRowBound bound = new UndrawnRowBound();
    bound.accept(0.25, 0.01);
    Sketch alone = fit.problem.sketchOf(sample.allSummed());
    BitSet overlapping = new BitSet();
    overlapping.set(2);
    return alone
        .through(
            fit.estimate.beta,
            fit.estimate.totals,
            new UndrawnRows(new double[] {0, 0, 0, 0, 1}, fit.estimate.metric(sample), bound))
        .combine(fit.problem.sketchOf(sample))
        .knowingOverlap(overlapping);
  }

  private static byte[] resealed(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, bytes.length - 4);
    return ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) crc.getValue()).array();
  }

  @Test
  void isTheSameFunctionWithTheSameErrorWhenReadBack() throws IOException {
    Sketch written = sketch();
    Sketch read = SketchFormat.fromBytes(SketchFormat.toBytes(written), written.glm);
    assertThat(read.at(BETA, Set.of(Part.INFORMATION)))
        .usingRecursiveComparison()
        .isEqualTo(written.at(BETA, Set.of(Part.INFORMATION)));
    assertThat(read.errorAt(BETA).ofSums())
        .usingRecursiveComparison()
        .isEqualTo(written.errorAt(BETA).ofSums());
    assertThat(read.pieces.get(0).undrawn)
        .usingRecursiveComparison()
        .isEqualTo(written.pieces.get(0).undrawn);
    assertThat(read.sample().batches().get(0).draws)
        .startsWith(written.sample().batches().get(0).draws[0]);
  }

  /**
   * One Poisson row, y = 3 and x = 2, that stands for four, written out from the documented layout.
   */
  @Test
  void readsVersionOne() {
    ByteBuffer out =
        ByteBuffer.allocate(4 * 4 + 8 + 4 + 8 + 9 * 8 + 1 + 5 + 1 + 4 + 13 + 4 + 6 * 8 + 1 + 4);
    out.put("SGLK".getBytes(UTF_8)).putInt(1).putInt(1).putInt(1).putDouble(1).putInt(1);
    out.putDouble(0).putDouble(0.5).put(new byte[8 * 8 + 1 + 5 + 1]).putInt(1);
    out.putInt(1).putInt(1).putInt(0).put((byte) 0).putInt(0);
    DoubleStream.of(2, 3, 1, 0, 4, 0.125).forEach(out::putDouble);
    byte[] bytes = resealed(out.array());
    Sketch sketch = SketchFormat.fromBytes(bytes, Rows.glm("poisson"));
    assertThat(sketch.at(new double[1], Set.of()).score).containsExactly(0.5 + 4 * 2 * (3 - 1));
    assertThat(SketchFormat.toBytes(sketch)).isEqualTo(bytes);
  }

  @Test
  void refusesWhatIsCutAlteredLaterOrForeign() throws IOException {
    Sketch sketch = sketch();
    byte[] bytes = SketchFormat.toBytes(sketch);
    byte[] altered = bytes.clone();
    altered[bytes.length / 2] ^= 1;
    Map.of(
            "checksum",
            altered,
            "does not begin",
            new byte[12],
            "version 2",
            resealed(ByteBuffer.wrap(bytes.clone()).putInt(4, 2).array()),
            "ends early",
            resealed(Arrays.copyOf(bytes, bytes.length - 1)),
            "size is not",
            resealed(Arrays.copyOf(bytes, bytes.length + 1)))
        .forEach(
            (part, damaged) ->
                assertThatThrownBy(() -> SketchFormat.fromBytes(damaged, sketch.glm))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(part));
    assertThatThrownBy(() -> SketchFormat.fromBytes(Arrays.copyOf(bytes, 11), sketch.glm))
        .hasMessageContaining("does not begin");
    assertThatThrownBy(() -> SketchFormat.fromBytes(bytes, Rows.glm("poisson")))
        .hasMessageContaining("another family");
  }

  /** The bytes hold the vectors of 100,000 coefficients, and then end. */
  @Test
  void allocatesNoMatrixOrBatchThatTheBytesCannotFill() {
    int order = 100_000;
    for (boolean matrix : new boolean[] {true, false}) {
      ByteBuffer out = ByteBuffer.allocate(33 * order + 5000);
      out.put("SGLK".getBytes(UTF_8))
          .putInt(1)
          .putInt(order)
          .putInt(1)
          .putDouble(1)
          .putInt(1)
          .put(new byte[33 * order + 48]);
      if (matrix) {
        out.put((byte) 1);
      } else {
        out.put(new byte[6]).putInt(1).putInt(512).putInt(1000).putInt(1000);
      }
      assertThatThrownBy(() -> SketchFormat.fromBytes(resealed(out.array()), Rows.glm("poisson")))
          .hasMessageContaining("states more than it holds");
    }
  }

  @Test
  void refusesARowWhoseSparseColumnsDoNotRise() {
    DesignBatch rows = new DesignBatch(2, new int[0], 2, 1);
    rows.size = 1;
    Sample sample = new Sample();
    sample.add(new SampleBatch(rows, new double[] {1}, new boolean[1], new double[1]));
    byte[] bytes = SketchFormat.toBytes(Sketch.of(Rows.glm("poisson"), 1, sample, 2));
    assertThatThrownBy(() -> SketchFormat.fromBytes(bytes, Rows.glm("poisson")))
        .hasMessageContaining("out of order");
  }

  /**
   * Under a right checksum, any four bytes may be a count. None may exhaust the heap or spoil an
   * index.
   */
  @ParameterizedTest
  @ValueSource(ints = {Integer.MAX_VALUE, -1, 4, 513})
  void checksEveryCountAgainstWhatIsThere(int count) {
    Sketch small = Rows.sketch("poisson", 1, row(1, 1, 2, 3, 4), row(0, 1, 3, 5, 7));
    byte[] bytes =
        SketchFormat.toBytes(
            small.anchored(new double[4], small.at(new double[4], Set.of()), Set.of()));
    int refused = 0;
    for (int at = 8; at <= bytes.length - 8; at++) {
      try {
        SketchFormat.fromBytes(
                resealed(ByteBuffer.wrap(bytes.clone()).putInt(at, count).array()), small.glm)
            .at(new double[4], Set.of());
      } catch (InputException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThanOrEqualTo(8);
  }
}
