package io.subglm.sampling.pilot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Products;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.engine.mapreduce.FitInput;
import io.subglm.engine.runtime.Stored;
import io.subglm.fit.problem.FitOptions;
import io.subglm.io.Table;
import io.subglm.sampling.Chunks;
import io.subglm.sampling.SampleBatch;
import io.subglm.step.Collector;
import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import io.subglm.table.RowSource;
import io.subglm.table.RowTally;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pilots of 1,000 from 20,000 rows, of which every 50th has an event and seven a rare level. */
class PilotSampleTest {
  private static final int ROWS = 20_000;

  @TempDir Path folder;

  private final List<RowBatch> batches = new ArrayList<>();
  private ModelFrame frame;
  private FitOptions options;

  @BeforeEach
  void readUsual() throws IOException {
    read("y ~ x + g", "");
  }

  /** Beside the usual columns: 40 rows with a dummy, and 40 with a small or a large exposure. */
  private void read(String formula, String more) throws IOException {
    batches.clear();
    Path file =
        Fits.table(
            folder,
            "y,x,g,d,e",
            ROWS,
            i ->
                Fits.line(
                    i % 50 == 0 ? 1 : 0,
                    i,
                    i % 3000 == 1 ? "rare" : "common",
                    i % 500 == 22 ? 1 : 0,
                    i % 500 == 33 ? 0.3 : i % 500 == 44 ? 9 : 1.5));
    Configuration conf = new Configuration();
    options = new FitOptions(Fits.settings(file, formula, "family=poisson " + more));
    Table table = FitInput.openTable(conf, options.settings);
    frame = new FitInput(conf, options, table).frame;
    try (RowSource rows = table.rows(conf, frame.columns())) {
      for (RowBatch batch = new RowBatch(frame.columns());
          rows.next(batch);
          batch = new RowBatch(frame.columns())) {
        batches.add(batch);
      }
    }
  }

  private PilotPlan plan(Strata strata, long estimatedRows) {
    FrameBatch head =
        FrameReader.discovering(frame, options.glm, new RowTally(0)).read(batches.get(0));
    return new PilotPlan(frame, options.glm, 1, 0, 1000, strata, head, estimatedRows);
  }

  private static PilotSample draw(PilotPlan plan, List<RowBatch> part) {
    Collector collector = plan.collector((block, parcel) -> {});
    part.forEach(collector::accept);
    return (PilotSample) collector.finish();
  }

  /** By the row's number, which is its x. */
  private SortedMap<Integer, Double> weightsOf(PilotSample drawn) {
    Design design = new Design(frame, drawn.levels(), ROWS);
    SortedMap<Integer, Double> weights = new TreeMap<>();
    double[] x = new double[RowBatch.CAPACITY];
    for (SampleBatch batch : drawn.rows(design).toSample(Preconditioner.plain(design)).batches()) {
      Arrays.fill(x, 0);
      Products.addTimes(batch.rows, new double[] {0, 1, 0}, x);
      for (int i = 0; i < batch.size(); i++) {
        assertThat(weights.put((int) x[i], batch.inverseProbabilities[i])).isNull();
      }
    }
    return weights;
  }

  private static DoubleSummaryStatistics among(Map<Integer, Double> weights, IntPredicate rows) {
    return weights.keySet().stream()
        .filter(rows::test)
        .mapToDouble(weights::get)
        .summaryStatistics();
  }

  @Test
  void uniformPilotHasItsSizeAndEqualWeights() {
    PilotSample drawn = draw(plan(Strata.NONE, ROWS), batches);
    assertThat(drawn.fallsShort()).isFalse();
    assertThat(drawn.tableRows()).isEqualTo(ROWS);
    assertThat(weightsOf(drawn).values()).hasSize(1000).containsOnly(20.0);
  }

  @Test
  void strataKeepRareRowsAndExtremesForCertain() {
    SortedMap<Integer, Double> weights = weightsOf(draw(plan(Strata.CELLS, ROWS), batches));
    IntPredicate certain = row -> row % 3000 == 1 || row < 10 || row >= ROWS - 10;
    assertThat(among(weights, certain).getCount()).isEqualTo(26);
    assertThat(among(weights, certain).getMax()).isEqualTo(1);
    // Of the 400 events 50 are drawn, beside the first row and ten with the greatest response.
    assertThat(among(weights, row -> row % 50 == 0).getCount()).isBetween(50L, 61L);
    assertThat(among(weights, row -> row % 50 == 0).getMax()).isCloseTo(8, within(1e-12));
    assertThat(among(weights, row -> true).getSum()).isCloseTo(ROWS, withinPercentage(2));
  }

  @ParameterizedTest
  @CsvSource({
    "y ~ x + d, seed=1, 22",
    "y ~ x + g + offset(log(e)), seed=1, 33",
    "y ~ x + g + offset(log(e)), seed=1, 44",
    "y ~ x + g, weights=e, 33",
    "e ~ x + g, seed=1, 44"
  })
  void strataKeepRareDummiesExposuresAndResponses(String formula, String more, int kind)
      throws IOException {
    read(formula, more);
    DoubleSummaryStatistics rare =
        among(weightsOf(draw(plan(Strata.CELLS, ROWS), batches)), row -> row % 500 == kind);
    assertThat(rare.getCount()).isEqualTo(40);
    assertThat(rare.getMax()).isEqualTo(1);
  }

  @Test
  void rowsOfChunksStandForTheWholeTable() {
    Chunks chunks = Chunks.forPilot(1, ROWS).denser(6);
    PilotSample drawn = draw(plan(Strata.NONE, ROWS).on(chunks), batches);
    long taken = 0;
    for (RowBatch batch : batches) {
      RowFilter.Positions wanted = chunks.positionsOf(batch.origin());
      taken += Arrays.stream(batch.positions, 0, batch.size()).filter(wanted::test).count();
    }
    assertThat(drawn.tableRows()).isEqualTo(4 * taken);
    assertThat(among(weightsOf(drawn), row -> true).getSum()).isCloseTo(4.0 * taken, within(1e-6));
  }

  /** An event is a candidate with the chance 12 × 1,000 / 20,000: 240 of 400, give or take 10. */
  @Test
  void eventsAreDrawnMoreOftenAndWeighLess() {
    SortedMap<Integer, Double> weights =
        weightsOf(draw(plan(Strata.CELLS_AND_EVENTS, ROWS), batches));
    DoubleSummaryStatistics events = among(weights, row -> row % 50 == 0);
    assertThat(events.getCount()).isBetween(200L, 280L);
    // Up to 11 are certain as extremes, and each of those moves the total by at most 1.
    assertThat(events.getSum()).isCloseTo(400, within(11.0));
    assertThat(events.getMax()).isBetween(400 / 280.0, 400 / 200.0);
    assertThat(among(weights, row -> row % 50 != 0).getMax()).isEqualTo(20);
  }

  @Test
  void tasksThatAreShippedAndMergedGiveTheRowsOfOne() throws IOException {
    PilotPlan plan = plan(Strata.CELLS_AND_EVENTS, ROWS);
    PilotSample merged = draw(plan, batches.subList(25, batches.size()));
    for (List<RowBatch> part : List.of(batches.subList(0, 1), batches.subList(1, 25))) {
      merged.combine((PilotSample) Stored.fromBytes(Stored.toBytes(draw(plan, part))));
    }
    assertThat(weightsOf(merged)).isEqualTo(weightsOf(draw(plan, batches)));
  }

  @Test
  void levelsThatOnlyOneTaskMetAreKept() {
    PilotPlan plan = plan(Strata.NONE, ROWS);
    PilotSample merged = draw(plan, batches.subList(1, 2));
    merged.combine(draw(plan, batches.subList(0, 1)));
    assertThat(merged.levels()).containsEntry("g", List.of("common", "rare"));
  }

  @Test
  void pilotThatFallsShortIsWidened() {
    PilotPlan plan = plan(Strata.NONE, 10L * ROWS);
    PilotSample first = draw(plan, batches);
    assertThat(first.fallsShort()).isTrue();
    assertThat(draw(plan.widened(first.rowsUsed()), batches).uniformSize()).isEqualTo(1000);
  }
}
