package io.subglm.study.validation;

import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.Grid;
import io.subglm.study.GridPoint;
import io.subglm.study.Study;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;

/** Runs the validation's studies, and keeps each data set for the parts that use it again. */
final class Bench {
  /** The baseline comes last. */
  static final List<String> CRITERIA = List.of("mv", "mvc", "uniform");

  final Configuration conf;
  final Settings settings;
  final Consumer<String> progress;

  private final Map<Map<Option, String>, Study> studies = new HashMap<>();

  Bench(Configuration conf, Settings settings, Consumer<String> progress) {
    this.conf = conf;
    this.settings = settings;
    this.progress = progress;
  }

  /** One of the paper's cases, with N = 500,000. */
  static Settings simulated(int number) {
    return Settings.empty().with(Option.CASE, number);
  }

  /** A method with all three criteria. */
  static Settings sampling(String method, int pilotSize) {
    return Settings.empty()
        .with(Option.METHOD, method)
        .with(Option.PILOT_SIZE, pilotSize)
        .with(Option.CRITERION, String.join(",", CRITERIA));
  }

  /** The paper's r counts the rows of one block, and --sample-size those of all. */
  static Settings inBlocks(Settings sampling, int blocks, int rowsOfBlock) {
    return sampling.with(Option.BLOCKS, blocks).with(Option.SAMPLE_SIZE, blocks * rowsOfBlock);
  }

  /** The number that a part asks for, or --repetitions where that is less. */
  int repetitions(int wanted) {
    return settings.has(Option.REPETITIONS)
        ? Math.min(wanted, Study.repetitionsOf(settings))
        : wanted;
  }

  /** The cells of each grid in turn. */
  List<GridPoint> run(Settings data, List<Settings> grids, int repetitions) throws IOException {
    Settings seeded =
        settings.has(Option.SEED) ? data.with(Option.SEED, settings.required(Option.SEED)) : data;
    Study study = studies.get(seeded.asMap());
    if (study == null) {
      study = Study.of(conf, seeded, progress);
      studies.put(seeded.asMap(), study);
    }
    List<Settings> cells =
        grids.stream()
            .flatMap(grid -> Grid.of(grid.over(Study.withModel(seeded))).stream())
            .collect(Collectors.toList());
    progress.accept(
        "  "
            + cells.size()
            + (cells.size() == 1 ? " cell, " : " cells, ")
            + repetitions(repetitions)
            + " repetitions");
    List<GridPoint> results = study.run(cells, repetitions(repetitions), line -> {});
    long incomplete = results.stream().mapToLong(GridPoint::incomplete).sum();
    if (incomplete > 0) {
      throw new IllegalStateException(incomplete + " fits left a coefficient without an estimate");
    }
    return results;
  }

  static List<GridPoint> where(List<GridPoint> cells, Option option, Object value) {
    return cells.stream()
        .filter(cell -> cell.valueOf(option).equals(value.toString()))
        .collect(Collectors.toList());
  }
}
