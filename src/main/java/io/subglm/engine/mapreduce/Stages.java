package io.subglm.engine.mapreduce;

import io.subglm.engine.job.JobRunner;
import io.subglm.engine.job.ScanMapper;
import io.subglm.engine.workdir.WorkFolder;
import io.subglm.error.InputException;
import io.subglm.io.Table;
import io.subglm.step.Metered;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import java.io.IOException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Takes a chain of steps as jobs. Each step lies in a stage of the work folder, and leaves the next
 * stage when it is done, so any process can go on from wherever the chain stands.
 */
final class Stages {
  private final JobRunner runner;
  private final WorkFolder work;
  private final Table table;
  private final Around around;

  /** The number of the first stage that is not known to be concluded. */
  private int current = 1;

  /** That stage's scan, once it has been read. */
  private @Nullable Scan loaded;

  /** The running of one job. */
  interface Action {
    void run() throws IOException;
  }

  /** What is done around each job. */
  interface Around {
    void run(Action job) throws IOException;
  }

  Stages(JobRunner runner, Table table, Around around) {
    this.runner = runner;
    this.work = runner.work;
    this.table = table;
    this.around = around;
  }

  /** Writes the first stage, with any further files that belong to the whole chain. */
  static void begin(
      WorkFolder work, Step<?> first, ResultWriter writer, Map<String, Serializable> further)
      throws IOException {
    work.clear();
    Map<String, Serializable> files = new LinkedHashMap<>(further);
    files.putAll(ConcludingReducer.filesOf(new Metered<>(first)));
    files.put(ResultWriter.FILE.name, writer);
    work.writeStage(work.plan(), files);
  }

  /** Takes all the steps that are left, and returns the stage that holds the result. */
  Path finish() throws IOException {
    pilot();
    Optional<Path> result = Optional.empty();
    while (result.isEmpty()) {
      subsample();
      result = combine();
    }
    return result.get();
  }

  /** Takes the steps that have no blocks, as far as the next that has some. */
  void pilot() throws IOException {
    for (Optional<Scan> scan = scan();
        scan.isPresent() && scan.get().blocks().isEmpty();
        scan = scan()) {
      Scan due = scan.get();
      around.run(() -> PilotJob.run(runner, table, due, stage(current), stage(current + 1)));
      advance();
    }
  }

  /** Runs the next round's scan and blocks, and any step that must come first. */
  void subsample() throws IOException {
    skipConcluded();
    pilot();
    Optional<Scan> scan = scan();
    if (scan.isPresent()) {
      around.run(() -> SubsampleJob.run(runner, table, scan.get(), stage(current), parcels()));
    }
  }

  /** Concludes the round. Returns the stage of the result, unless a further step is due. */
  Optional<Path> combine() throws IOException {
    skipConcluded();
    Optional<Scan> scan = scan();
    if (scan.isPresent()) {
      if (!work.isDone(parcels())) {
        throw new InputException("there are no blocks to combine yet; subsample comes first");
      }
      around.run(
          () ->
              CombineJob.run(
                  runner,
                  scan.get().blocks().orElseThrow(),
                  stage(current),
                  parcels(),
                  stage(current + 1)));
      advance();
    }
    return work.holds(stage(current), ScanMapper.SCAN)
        ? Optional.empty()
        : Optional.of(stage(current));
  }

  private void skipConcluded() throws IOException {
    while (work.isDone(stage(current + 1))) {
      advance();
    }
  }

  private void advance() {
    current++;
    loaded = null;
  }

  /** Nothing where the current stage holds the result. */
  private Optional<Scan> scan() throws IOException {
    if (loaded == null && work.holds(stage(current), ScanMapper.SCAN)) {
      loaded = work.read(stage(current), ScanMapper.SCAN);
    }
    return Optional.ofNullable(loaded);
  }

  private Path stage(int number) {
    return number == 1 ? work.plan() : work.stage("step-" + number);
  }

  private Path parcels() {
    return work.stage("blocks-" + current);
  }
}
