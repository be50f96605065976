package io.subglm.engine.mapreduce;

import io.subglm.engine.job.JobRunner;
import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.workdir.Fingerprint;
import io.subglm.engine.workdir.ResultFolder;
import io.subglm.engine.workdir.WorkFolder;
import io.subglm.error.InputException;
import io.subglm.fit.problem.FitOptions;
import io.subglm.io.Table;
import io.subglm.model.Model;
import io.subglm.model.Result;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Step;
import io.subglm.stored.DamagedException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Runs a fit, whole or one job at a time, in the locked work folder of its --output. It resumes
 * only from stages that the same build, options and input have made. Lines for the user go to
 * {@code progress}.
 */
public final class Chain {
  private final JobRunner runner;
  private final ResultFolder folder;
  private final Table table;
  private final Fingerprint fingerprint;
  private final Stages stages;

  private Chain(JobRunner runner, ResultFolder folder, Table table, Fingerprint fingerprint) {
    this.runner = runner;
    this.folder = folder;
    this.table = table;
    this.fingerprint = fingerprint;
    stages = new Stages(runner, table, this::guarded);
  }

  /** Writes the result to --output and returns it. It reuses what a crashed run has finished. */
  public static Model fit(Configuration given, Settings settings, Consumer<String> progress)
      throws IOException {
    if (ModelList.areMany(settings)) {
      throw new InputException(
          "--models and --by make many models, and one is wanted here; Subglm.fitAll takes them");
    }
    return (Model) fitAll(given, settings, progress);
  }

  /** The same for settings that may ask for many models. */
  public static Result fitAll(Configuration given, Settings settings, Consumer<String> progress)
      throws IOException {
    return begin(given, settings, progress, true, stages -> Optional.of(stages.finish()))
        .orElseThrow();
  }

  /** Begins a fit with job 1, at the tables' current snapshots. */
  public static void pilot(Configuration given, Settings settings, Consumer<String> progress)
      throws IOException {
    begin(
        given,
        settings,
        progress,
        false,
        stages -> {
          stages.pilot();
          return Optional.empty();
        });
  }

  /** Runs job 2 of the next round of the fit in --output. */
  public static void subsample(Configuration given, Settings settings, Consumer<String> progress)
      throws IOException {
    carryOn(
        given,
        settings,
        progress,
        stages -> {
          stages.subsample();
          return Optional.empty();
        });
  }

  /**
   * Runs job 3. Returns the result that it has written, or nothing where a further round is due.
   */
  public static Optional<Result> combine(
      Configuration given, Settings settings, Consumer<String> progress) throws IOException {
    return carryOn(given, settings, progress, Stages::combine);
  }

  /**
   * What one command does with the stages. It returns the stage of the result, if it gets there.
   */
  private interface Jobs {
    Optional<Path> run(Stages stages) throws IOException;
  }

  private static Optional<Result> begin(
      Configuration given,
      Settings flags,
      Consumer<String> progress,
      boolean keepsSnapshots,
      Jobs jobs)
      throws IOException {
    Configuration conf = LocalRunner.tuned(given);
    Optional<EarlierFit> earlier = EarlierFit.of(conf, flags, progress);
    Settings settings =
        ModelList.readInto(conf, earlier.isPresent() ? earlier.get().settings : flags);
    FitOptions options = new FitOptions(settings);
    ResultFolder folder = new ResultFolder(conf, settings);
    Table table =
        keepsSnapshots
            ? openToResume(conf, settings, folder, progress)
            : FitInput.openTable(conf, settings);
    folder.checkApartFrom(settings, table.listedFiles());
    Step<?> first;
    if (settings.isOn(Option.UPDATABLE)) {
      UpdateInput input = new UpdateInput(conf, options, table, progress);
      first = earlier.isPresent() ? input.from(earlier.get()) : input.whole();
    } else {
      first = FitInput.firstStep(conf, options, table);
    }
    try (WorkFolder work = folder.lock(progress)) {
      folder.checkWritable(settings);
      table.notices().forEach(progress);
      Fingerprint fingerprint = new Fingerprint(settings, table);
      if (!canResume(work, settings, table, progress)) {
        Stages.begin(
            work,
            first,
            new FitWriter(table, settings),
            Map.of(Fingerprint.FILE.name, fingerprint));
      }
      return new Chain(new JobRunner(conf, settings, work, progress), folder, table, fingerprint)
          .run(jobs);
    }
  }

  /** The input at the snapshots of an unfinished fit that can go on, and otherwise as it is now. */
  private static Table openToResume(
      Configuration conf, Settings settings, ResultFolder folder, Consumer<String> progress)
      throws IOException {
    Optional<Fingerprint> earlier = Optional.empty();
    if (folder.hasWork()) {
      try (WorkFolder work = folder.lock(progress)) {
        earlier = fingerprintIn(work, unreadable -> {});
      }
    }
    if (earlier.isPresent()
        && !earlier.get().snapshots.isEmpty()
        && earlier.get().changeIn(settings).isEmpty()) {
      try {
        Table table = FitInput.openTable(conf, settings, earlier.get().snapshots);
        if (earlier.get().changeIn(table).isEmpty()) {
          return table;
        }
      } catch (InputException e) {
        progress.accept("the snapshot of the unfinished fit cannot be read: " + e.getMessage());
      }
    }
    return FitInput.openTable(conf, settings);
  }

  private static Optional<Result> carryOn(
      Configuration given, Settings flags, Consumer<String> progress, Jobs jobs)
      throws IOException {
    Configuration conf = LocalRunner.tuned(given);
    ResultFolder folder = new ResultFolder(conf, flags);
    String output = flags.required(Option.OUTPUT);
    String notBegun = "no fit is under way in " + output + "; pilot begins one";
    if (!folder.hasWork()) {
      throw new InputException(notBegun);
    }
    try (WorkFolder work = folder.lock(progress)) {
      Fingerprint begun =
          fingerprintIn(work, progress).orElseThrow(() -> new InputException(notBegun));
      Settings settings = flags.over(begun.settings);
      Optional<String> change = begun.changeIn(settings);
      if (change.isPresent()) {
        throw new InputException(
            "the fit in "
                + output
                + " cannot go on like this: "
                + change.get()
                + "; pilot begins it anew");
      }
      Table table;
      try {
        table = FitInput.openTable(conf, settings, begun.snapshots);
      } catch (InputException e) {
        begun.checkInput(conf, settings);
        throw e;
      }
      begun.checkInput(table);
      return new Chain(new JobRunner(conf, settings, work, progress), folder, table, begun)
          .run(jobs);
    }
  }

  private static Optional<Fingerprint> fingerprintIn(WorkFolder work, Consumer<String> progress)
      throws IOException {
    try {
      return work.isDone(work.plan())
          ? Optional.of(work.read(work.plan(), Fingerprint.FILE))
          : Optional.empty();
    } catch (DamagedException e) {
      progress.accept("the work of an earlier run is unreadable, and is ignored");
      return Optional.empty();
    }
  }

  private static boolean canResume(
      WorkFolder work, Settings settings, Table table, Consumer<String> progress)
      throws IOException {
    Optional<Fingerprint> earlier = fingerprintIn(work, progress);
    if (earlier.isEmpty()) {
      return false;
    }
    Optional<String> change =
        earlier.get().changeIn(settings).or(() -> earlier.get().changeIn(table));
    progress.accept(
        change
            .map(what -> "not resuming the unfinished fit, since " + what)
            .orElse(
                table.snapshots().isEmpty()
                    ? "resuming the unfinished fit, since the settings and the input are unchanged"
                    : "resuming the unfinished fit, at the snapshot with which it began"));
    return change.isEmpty();
  }

  private Optional<Result> run(Jobs jobs) throws IOException {
    Optional<Path> result = jobs.run(stages);
    if (result.isEmpty()) {
      return Optional.empty();
    }
    if (runner.settings.isOn(Option.KEEP_SAMPLE)) {
      guarded(() -> SampleJob.run(runner, table, result.get()));
    }
    // The input was listed when this run began. One more look shows a change under any of its jobs.
    if (runner.hasReadTable()) {
      checkInput();
    }
    return Optional.of(folder.publish(runner.work, result.get(), runner.settings, runner.progress));
  }

  /**
   * Input that changed under a job explains whatever else went wrong. After a fault in the data
   * there is nothing to resume, so the sampled rows go; after one in the cluster the stages stay.
   */
  private void guarded(Stages.Action job) throws IOException {
    try {
      job.run();
    } catch (InterruptedIOException e) {
      throw e;
    } catch (IOException | InputException e) {
      try {
        checkInput();
      } catch (IOException unlisted) {
        e.addSuppressed(unlisted);
      }
      if (e instanceof InputException) {
        runner.work.clear();
      }
      throw e;
    }
  }

  private void checkInput() throws IOException {
    try {
      fingerprint.checkInput(runner.conf, runner.settings);
    } catch (InputException e) {
      runner.work.clear();
      throw e;
    }
  }
}
