package io.subglm.job;

import io.subglm.error.InputException;
import io.subglm.io.Table;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The jobs of one fit, each run on the stages that the work folder holds by then. */
final class Stages {
  private final JobRunner runner;
  private final WorkFolder work;
  private final ResultFolder folder;
  private final Table table;
  private final Fingerprint fingerprint;

  /** The running of one of the three jobs. */
  private interface Action {
    void run() throws IOException;
  }

  Stages(JobRunner runner, ResultFolder folder, Table table, Fingerprint fingerprint) {
    this.runner = runner;
    this.work = runner.work;
    this.folder = folder;
    this.table = table;
    this.fingerprint = fingerprint;
  }

  void pilot() throws IOException {
    guarded(() -> PilotJob.run(runner, table));
  }

  void subsample() throws IOException {
    int round = nextRound();
    Path start = startOf(round);
    if (work.holds(start, SideFile.ROUND)) {
      guarded(() -> SubsampleJob.run(runner, table, start, blocksOf(round)));
    }
  }

  /** Publishes the result, unless a further round is due. */
  Optional<Model> combine() throws IOException {
    int round = nextRound();
    Path start = startOf(round);
    if (!work.holds(start, SideFile.ROUND)) {
      return Optional.of(publish(round - 1));
    } else if (!work.isDone(blocksOf(round))) {
      throw new InputException(
          "round " + round + " has no blocks to combine yet; subsample comes first");
    }
    Path output = combinationOf(round);
    guarded(() -> CombineJob.run(runner, round, work.plan(), start, blocksOf(round), output));
    return work.holds(output, SideFile.ROUND) ? Optional.empty() : Optional.of(publish(round));
  }

  private Model publish(int lastRound) throws IOException {
    Path result = startOf(lastRound + 1);
    if (runner.settings.isOn(Option.KEEP_SAMPLE)) {
      guarded(() -> SampleJob.run(runner, table, startOf(lastRound), blocksOf(lastRound), result));
    }
    return folder.publish(work, result);
  }

  /** The first round that has not been combined. */
  private int nextRound() throws IOException {
    int round = 1;
    while (work.isDone(combinationOf(round))) {
      round++;
    }
    return round;
  }

  /** The stage before a round. It holds the round's plan, or else the fit's result. */
  private Path startOf(int round) throws IOException {
    Path stage = round == 1 ? PilotJob.stageIn(work) : combinationOf(round - 1);
    if (!work.isDone(stage)) {
      throw new InputException("the pilot has not finished; run pilot again first");
    }
    return stage;
  }

  private Path blocksOf(int round) {
    return work.stage("subsample-" + round);
  }

  private Path combinationOf(int round) {
    return work.stage("combine-" + round);
  }

  /**
   * Input that changed under a job explains whatever else went wrong. After a fault in the data
   * there is nothing to resume, so the sampled rows go; after one in the cluster the stages stay.
   */
  private void guarded(Action action) throws IOException {
    try {
      try {
        action.run();
      } catch (InterruptedIOException e) {
        throw e;
      } catch (IOException | InputException e) {
        checkInput(runner.conf, runner.settings, fingerprint);
        throw e;
      }
      checkInput(runner.conf, runner.settings, fingerprint);
    } catch (InputException e) {
      work.clear();
      throw e;
    }
  }

  /** Stops a fit whose jobs would not all read the same table. */
  static void checkInput(Configuration conf, Settings settings, Fingerprint begun)
      throws IOException {
    Optional<String> change;
    try {
      change = begun.changeIn(Table.list(conf, settings));
    } catch (InputException e) {
      change = Optional.ofNullable(e.getMessage());
    }
    if (change.isPresent()) {
      throw new InputException(
          "the input changed after the fit began: " + change.get() + "; start the fit again");
    }
  }
}
