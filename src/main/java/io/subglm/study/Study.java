package io.subglm.study;

import io.subglm.error.InputException;
import io.subglm.fit.problem.FitOptions;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** Repeats fits over seeds and a grid of options, and measures them against a {@link Target}. */
public final class Study {
  private static final int DEFAULT_REPETITIONS = 100;
  private static final int MAX_REPETITIONS = 1_000_000;

  private final String subject;
  private final Target target;
  private final LongFunction<MemoryTable> tableOfSeed;

  private Study(String subject, Target target, LongFunction<MemoryTable> tableOfSeed) {
    this.subject = subject;
    this.target = target;
    this.tableOfSeed = tableOfSeed;
  }

  /** The settings, with the paper's model where they name a simulation case and no other model. */
  public static Settings withModel(Settings settings) {
    return settings.has(Option.CASE) ? settings.over(Simulation.MODEL) : settings;
  }

  /** Reads or simulates the data, and fits all of it. */
  public static Study of(Configuration conf, Settings given, Consumer<String> warn)
      throws IOException {
    checkSource(given);
    Settings settings = Grid.of(withModel(given)).get(0);
    if (settings.hasInput()) {
      return onOneTable(
          settings.required(Option.FORMULA),
          MemoryTable.read(conf, settings, warn),
          settings,
          warn);
    }
    Simulation simulation = new Simulation(settings);
    String subject =
        "Case " + simulation.simulated.label() + ", N = " + Figures.count(simulation.rows);
    if (!settings.isOn(Option.FRESH)) {
      return onOneTable(
          subject, simulation.table(conf, FitOptions.seedOf(settings)), settings, warn);
    }
    return new Study(
        subject,
        Target.truth(simulation.simulated),
        seed -> {
          try {
            return simulation.table(conf, seed);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private static Study onOneTable(
      String subject, MemoryTable table, Settings settings, Consumer<String> warn) {
    return new Study(subject, Target.fullData(table, settings, warn), seed -> table);
  }

  private static void checkSource(Settings settings) {
    if (settings.hasInput() == settings.has(Option.CASE)) {
      throw new InputException("a study needs either --case, or --input with --formula");
    } else if (settings.hasInput() && (settings.has(Option.ROWS) || settings.isOn(Option.FRESH))) {
      throw new InputException("--rows and --fresh go only with --case");
    } else if (settings.isOn(Option.FRESH)
        && List.of(Option.FORMULA, Option.FAMILY, Option.LINK).stream().anyMatch(settings::has)) {
      throw new InputException(
          "--fresh knows the true coefficients only for the case's own model; leave out --formula, --family and --link");
    }
  }

  public static int repetitionsOf(Settings settings) {
    return (int) settings.count(Option.REPETITIONS, DEFAULT_REPETITIONS, 1, MAX_REPETITIONS);
  }

  /** The case and its size, or the formula. */
  public String subject() {
    return subject;
  }

  /** The names of the coefficients that the cells report on. */
  public List<String> coefficients() {
    return Collections.unmodifiableList(target.names);
  }

  /** What the errors are measured from. */
  public String aim() {
    return target.isTruth ? "the true coefficients" : "the full-data fit";
  }

  /** Repetition t, from 0, has the seed plus t in every cell. Threads do not change the result. */
  public List<GridPoint> run(List<Settings> grid, int repetitions, Consumer<String> progress) {
    AtomicInteger done = new AtomicInteger();
    int step = (repetitions + 9) / 10;
    List<List<Trial>> outcomes =
        IntStream.range(0, repetitions)
            .parallel()
            .mapToObj(
                repetition -> {
                  List<Trial> ofCells = repeat(grid, repetition);
                  int count = done.incrementAndGet();
                  if (count % step == 0) {
                    progress.accept("repetition " + count + " of " + repetitions);
                  }
                  return ofCells;
                })
            .collect(Collectors.toList());
    List<GridPoint> cells = new ArrayList<>();
    for (Settings settings : grid) {
      int cell = cells.size();
      cells.add(
          new GridPoint(
              settings, outcomes.stream().map(row -> row.get(cell)).collect(Collectors.toList())));
    }
    return cells;
  }

  private List<Trial> repeat(List<Settings> grid, int repetition) {
    long seed = FitOptions.seedOf(grid.get(0)) + repetition;
    Trial[] outcomes = new Trial[grid.size()];
    tableOfSeed
        .apply(seed)
        .fitEach(
            grid.stream().map(cell -> cell.with(Option.SEED, seed)).collect(Collectors.toList()),
            (result, cell) -> outcomes[cell] = target.judge(result));
    return List.of(outcomes);
  }
}
