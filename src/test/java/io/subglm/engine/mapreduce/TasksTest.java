package io.subglm.engine.mapreduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import io.subglm.engine.job.FanIn;
import io.subglm.engine.job.Parcels;
import io.subglm.engine.job.ScanMapper;
import io.subglm.engine.job.TaskFaults;
import io.subglm.engine.mapreduce.TaskDriver.Output;
import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.runtime.Stored;
import io.subglm.fit.PilotStep;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.Round;
import io.subglm.fit.round.ScanTotals;
import io.subglm.io.Table;
import io.subglm.model.Model;
import io.subglm.predict.PredictionPlan;
import io.subglm.sampling.SampleBatch;
import io.subglm.sampling.importance.ImportanceTail;
import io.subglm.sampling.pilot.PilotSample;
import io.subglm.settings.Settings;
import io.subglm.step.Blocks;
import io.subglm.step.Metered;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.NullWritable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each mapper and reducer alone. Expected values are exact arithmetic on the table below. */
class TasksTest {
  private static final Configuration CONF = LocalRunner.tuned(new Configuration());
  private static final int ROWS = 6_000;

  /** Every tenth y is missing. The others are 1, 2, 3 in group a, and ten more in group b. */
  private static final IntFunction<String> LINE =
      i -> Fits.line(i % 10 == 9 ? "NA" : 1 + i % 3 + 10 * (i / 3000), i < 3000 ? "a" : "b");

  private static final int USED = 5_400;
  private static final String SAMPLED = "pilot-size=500 sample-size=1000 ";

  @TempDir Path folder;

  private Table table;
  private FitInput input;
  private Step<?> step;
  private TaskDriver driver;

  private void open(IntFunction<String> line, String formula, String options) throws IOException {
    Settings settings = Fits.settings(Fits.table(folder, "y,g", ROWS, line), formula, options);
    table = FitInput.openTable(CONF, settings);
    input = new FitInput(CONF, new FitOptions(settings), table);
    driver =
        new TaskDriver(CONF, folder)
            .with(ResultWriter.FILE, new FitWriter(table, Settings.empty()));
    begin(input.firstStep());
  }

  /** Hands a step to the tasks that follow. */
  private void begin(Object next) throws IOException {
    step = (Step<?>) next;
    driver
        .with(ConcludingReducer.STEP, step)
        .with(ScanMapper.SCAN, step.scan())
        .withReducers(step.scan().blocks().map(Blocks::count).orElse(1));
  }

  private Draw draw() {
    return ((Round) step.scan()).draw;
  }

  private List<Map.Entry<NullWritable, RowBatch>> batches(List<Column> columns) throws IOException {
    List<Map.Entry<NullWritable, RowBatch>> batches = new ArrayList<>();
    try (RowSource rows = table.rows(CONF, columns)) {
      for (RowBatch batch = new RowBatch(columns);
          rows.next(batch);
          batch = new RowBatch(columns)) {
        batches.add(Map.entry(NullWritable.get(), batch));
      }
    }
    return batches;
  }

  private Output<LongWritable, BytesWritable> scan() throws Exception {
    return driver.map(new ScanMapper(), 0, batches(input.frame.columns()));
  }

  /** Runs job 1 as two mappers and a reducer, and hands its files to the later tasks. */
  private void pilot() throws Exception {
    List<Map.Entry<NullWritable, RowBatch>> batches = batches(input.frame.columns());
    List<Map.Entry<LongWritable, BytesWritable>> parcels =
        driver.map(new ScanMapper(), 0, batches.subList(0, 4)).records;
    parcels.addAll(driver.map(new ScanMapper(), 1, batches.subList(4, batches.size())).records);
    begin(driver.reduce(new ConcludingReducer(), 0, parcels).valueOf("step"));
  }

  private Output<String, Serializable> combined() throws Exception {
    pilot();
    int blocks = draw().blocks;
    // As in a chain, whose result comes with its count of reads.
    begin(new Metered<>(step));
    List<Map.Entry<LongWritable, BytesWritable>> parcels = scan().records;
    List<Map.Entry<LongWritable, BytesWritable>> fits = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      fits.addAll(
          driver.reduce(new SubsampleJob.BlockReducer(), block, addressedTo(block, parcels))
              .records);
    }
    assertThat(fits)
        .extracting(Map.Entry::getKey)
        .hasSize(blocks)
        .doesNotHaveDuplicates()
        .allMatch(key -> Parcels.addresseeOf(key) == 0);
    return driver.reduce(new ConcludingReducer(), 0, fits);
  }

  private Model model() throws Exception {
    return Model.read(Files.newInputStream(combined().files.resolve(Model.FILE_NAME)), "model");
  }

  private static List<Map.Entry<LongWritable, BytesWritable>> addressedTo(
      int reducer, List<Map.Entry<LongWritable, BytesWritable>> parcels) {
    return parcels.stream()
        .filter(parcel -> Parcels.addresseeOf(parcel.getKey()) == reducer)
        .collect(Collectors.toList());
  }

  private static <T> List<T> contents(
      List<Map.Entry<LongWritable, BytesWritable>> parcels, Class<T> type) throws IOException {
    List<T> contents = new ArrayList<>();
    for (Map.Entry<LongWritable, BytesWritable> parcel : parcels) {
      Object content = Stored.fromBytes(parcel.getValue());
      if (type.isInstance(content)) {
        contents.add(type.cast(content));
      }
    }
    return contents;
  }

  private static Map.Entry<LongWritable, BytesWritable> parcel(
      int addressee, int task, Serializable content) throws IOException {
    return Map.entry(Parcels.keyOf(addressee, task), Stored.toBytes(content));
  }

  @Test
  void pilotMapperSendsOneSampleWithTheCountsAndLevels() throws Exception {
    open(LINE, "y ~ g", SAMPLED);

    Output<LongWritable, BytesWritable> output = scan();

    assertThat(output.counter("Rows read")).isEqualTo(ROWS);
    assertThat(output.counter("Rows dropped")).isEqualTo(ROWS - USED);
    assertThat(contents(output.records, PilotSample.class))
        .singleElement()
        .satisfies(
            sample -> {
              assertThat(sample.uniformSize()).isEqualTo(500);
              assertThat(sample.levels()).isEqualTo(Map.of("g", List.of("a", "b")));
            });
  }

  @Test
  void pilotReducerPlansARoundFromAllMappers() throws Exception {
    open(LINE, "y ~ g", SAMPLED + "blocks=2");

    pilot();
    Draw round = draw();
    assertThat(List.of(round.number, round.size, round.blocks)).containsExactly(1, 1000, 2);
    assertThat(round.problem.rows).isEqualTo(USED);
    assertThat(round.problem.design.names()).containsExactly("(Intercept)", "gb");
  }

  @Test
  void pilotReducerAsksForAWiderDrawWhereMostRowsAreUnusable() throws Exception {
    open(i -> Fits.line(i % 10 == 0 ? i : "NA", i), "y ~ g", "pilot-size=500");

    pilot();
    assertThat(step).isInstanceOf(PilotStep.class);
    pilot();
    assertThat(step.scan().name()).isEqualTo("subsample 1");
  }

  /** A uniform draw has p = 1000 / 5400, so the sample is binomial with a deviation of 28.5. */
  @Test
  void subsampleMapperSendsEachRowToOneBlockAndTheSumsToAll() throws Exception {
    open(LINE, "y ~ g", SAMPLED + "blocks=3 method=paper criterion=uniform");
    pilot();

    Output<LongWritable, BytesWritable> output = scan();

    long rows = 0;
    for (int block = 0; block < 3; block++) {
      assertThat(contents(addressedTo(block, output.records), ScanTotals.class))
          .singleElement()
          .extracting(sums -> sums.tally.used())
          .isEqualTo((long) USED);
      for (SampleBatch batch : contents(addressedTo(block, output.records), SampleBatch.class)) {
        rows += batch.size();
        assertThat(batch.inverseProbabilities[0]).isCloseTo(5.4, within(1e-12));
      }
    }
    assertThat(rows).isEqualTo(output.counter("Rows sampled")).isCloseTo(1000, within(5 * 29L));
  }

  /** The groups' means are 2 and 12, and two thirds of the residuals are ±1. */
  @Test
  void blockAndCombineReducersGiveTheLeastSquaresFit() throws Exception {
    open(LINE, "y ~ g", "");

    Model model = model();

    assertThat(model.coefficient("(Intercept)").estimate()).isCloseTo(2, within(1e-9));
    assertThat(model.coefficient("gb").estimate()).isCloseTo(10, within(1e-9));
    assertThat(model.deviance()).isCloseTo(3600, within(1e-6));
  }

  @Test
  void combineReducerPlansAFurtherRoundWhileTheToleranceIsMissed() throws Exception {
    open(LINE, "y ~ g", SAMPLED + "family=poisson blocks=2 tolerance=1e-9");

    Output<String, Serializable> files = combined();

    assertThat(files.records)
        .extracting(Map.Entry::getKey)
        .containsExactlyInAnyOrder("scan", "step");
    assertThat(((Scan) files.valueOf("scan")).name()).isEqualTo("subsample 2");
  }

  /** Equal scores h have the threshold N h / r, so twice the rows must double it. */
  @Test
  void capMapperAndReducerFindTheThresholdOverAllSplits() throws Exception {
    open(i -> Fits.line(i % 2, "a"), "y ~ 1", SAMPLED + "method=paper cap=exact");
    pilot();
    List<Map.Entry<LongWritable, BytesWritable>> parcels = scan().records;
    ImportanceTail tail = contents(parcels, ImportanceTail.class).get(0);
    parcels.add(parcel(0, 1, tail));

    ImportanceTail both = contents(parcels, ImportanceTail.class).get(0);
    both.combine(tail);
    assertThat(both.threshold())
        .isPositive()
        .isCloseTo(2 * tail.threshold(), within(1e-9 * tail.threshold()));
    // The importances now count half as much: p = ρ r / N + (1 − ρ) r / 2N = 0.1.
    begin(driver.reduce(new ConcludingReducer(), 0, parcels).valueOf("step"));
    List<SampleBatch> drawn = contents(scan().records, SampleBatch.class);
    assertThat(drawn)
        .isNotEmpty()
        .allSatisfy(
            batch -> assertThat(1 / batch.inverseProbabilities[0]).isCloseTo(0.1, within(0.005)));
  }

  @Test
  void mergeReducerSumsBeyond32BitsAndPassesRowsOn() throws Exception {
    open(LINE, "y ~ g", SAMPLED);
    pilot();
    ScanTotals sums = contents(scan().records, ScanTotals.class).get(0);

    for (int doubling = 0; doubling < 24; doubling++) {
      List<Map.Entry<LongWritable, BytesWritable>> merged =
          driver.reduce(
                  new FanIn.MergeReducer(),
                  0,
                  List.of(
                      parcel(Parcels.EVERYONE, 1, sums),
                      parcel(2, 1, "rows"),
                      parcel(Parcels.EVERYONE, 80_000, sums)))
              .records;
      assertThat(merged).hasSize(2).contains(parcel(2, 1, "rows"));
      sums = contents(addressedTo(Parcels.EVERYONE, merged), ScanTotals.class).get(0);
    }

    assertThat(sums.tally.read()).isEqualTo((long) ROWS << 24);
    assertThat(sums.tally.missingByColumn()).containsEntry("y", (long) (ROWS - USED) << 24);
  }

  @Test
  void relayMapperCopiesOnlyWhatIsForEveryone() throws Exception {
    Output<LongWritable, BytesWritable> output =
        new TaskDriver(CONF, folder)
            .withReducers(2)
            .map(
                new FanIn.RelayMapper(),
                0,
                List.of(parcel(1, 7, "rows"), parcel(Parcels.EVERYONE, 8, "sums")));

    assertThat(output.records)
        .containsExactly(parcel(1, 7, "rows"), parcel(0, 8, "sums"), parcel(1, 8, "sums"));
  }

  @Test
  void lineMapperAndFileReducerWriteTheRowsThatWereDrawn() throws Exception {
    open(LINE, "y ~ g", SAMPLED);
    pilot();
    long sampled = scan().counter("Rows sampled");
    Scan lineScan = new SampleScan((Round) step.scan(), true, "sample.csv", 0, 1);
    driver.with(ScanMapper.SCAN, lineScan);

    Path files =
        driver.reduce(
                new SampleJob.FileReducer(),
                0,
                driver.map(new ScanMapper(), 0, batches(lineScan.columns())).records)
            .files;

    List<String> lines = Files.readAllLines(files.resolve("sample.csv"));
    assertThat(lines.remove(0)).isEqualTo("y,g,sample_weight");
    assertThat(lines)
        .hasSize((int) sampled)
        .allMatch(line -> line.matches("([123],a|1[123],b),.+"));
  }

  @Test
  void partMapperWritesAPredictionForEachRow() throws Exception {
    open(LINE, "y ~ g", "");
    PredictionTask task =
        new PredictionTask(
            new PredictionPlan(model(), Settings.empty(), table::has), Settings.empty(), table);

    Path files =
        driver
            .with(PredictJob.LAYOUT, task)
            .map(new PredictJob.PartMapper(), 3, batches(task.columns()))
            .files;

    List<String> lines = Files.readAllLines(files.resolve("part-00003.csv"));
    assertThat(lines).hasSize(1 + ROWS).startsWith("prediction");
    assertThat(Double.parseDouble(lines.get(1))).isCloseTo(2, within(1e-9));
    assertThat(Double.parseDouble(lines.get(ROWS))).isCloseTo(12, within(1e-9));
  }

  @Test
  void faultInTheDataEndsATaskNormallyAndSparesTheLaterOnes() throws Exception {
    open(i -> i == 5_000 ? "-1,b" : LINE.apply(i), "y ~ g", "family=poisson");
    List<Map.Entry<NullWritable, RowBatch>> batches = batches(input.frame.columns());

    assertThat(driver.map(new ScanMapper(), 1, batches).records).isEmpty();

    assertThat(new TaskFaults(driver.conf).inputFault().orElseThrow())
        .contains("line 5002", "holds -1");
    assertThat(driver.map(new ScanMapper(), 2, batches.subList(0, 1)).records).isEmpty();
    assertThat(driver.map(new ScanMapper(), 0, batches.subList(0, 1)).records).hasSize(1);
  }

  @Test
  void faultInTheSystemFailsTheAttemptAndIsRecorded() throws Exception {
    open(LINE, "y ~ g", "");
    Files.delete(folder.resolve("scan"));

    assertThatIOException().isThrownBy(() -> scan());

    assertThat(new TaskFaults(driver.conf).inputFault()).isEmpty();
    assertThat(new TaskFaults(driver.conf).systemFault().orElseThrow()).contains("scan");
  }
}
