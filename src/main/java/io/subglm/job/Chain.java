package io.subglm.job;

import io.subglm.error.InputException;
import io.subglm.estimate.FitOptions;
import io.subglm.io.Table;
import io.subglm.model.Model;
import io.subglm.model.Provenance;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.io.ObjectStreamException;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * Runs a fit: the pilot, then subsampling and combination until the tolerance is met. Where a fit
 * stands is read from its work folder alone, so any process can take the next step. Lines for the
 * user go to {@code progress}.
 */
public final class Chain {
  private final Configuration conf;
  private final Consumer<String> progress;
  private final ResultFolder folder;
  private final WorkFolder work;

  private Chain(
      Configuration conf, ResultFolder folder, WorkFolder work, Consumer<String> progress) {
    this.conf = conf;
    this.progress = progress;
    this.folder = folder;
    this.work = work;
  }

  /** Writes the result to --output and returns it. It reuses what a crashed run has finished. */
  public static Model fit(Configuration given, Settings settings, Consumer<String> progress)
      throws IOException {
    return begin(
            given,
            settings,
            progress,
            stages -> {
              stages.pilot();
              Optional<Model> model = Optional.empty();
              while (model.isEmpty()) {
                stages.subsample();
                model = stages.combine();
              }
              return model;
            })
        .orElseThrow();
  }

  /** Begins a fit with job 1. */
  public static void pilot(Configuration given, Settings settings, Consumer<String> progress)
      throws IOException {
    begin(
        given,
        settings,
        progress,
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
  public static Optional<Model> combine(
      Configuration given, Settings settings, Consumer<String> progress) throws IOException {
    return carryOn(given, settings, progress, Stages::combine);
  }

  /** What one command does with the stages. */
  private interface Steps {
    Optional<Model> take(Stages stages) throws IOException;
  }

  private static Optional<Model> begin(
      Configuration given, Settings settings, Consumer<String> progress, Steps steps)
      throws IOException {
    FitOptions options = new FitOptions(settings);
    Configuration conf = LocalRunner.tuned(given);
    ResultFolder folder = new ResultFolder(conf, settings);
    Table table = FitPlan.openTable(conf, settings);
    folder.checkApartFrom(settings, table.files());
    FitPlan plan = FitPlan.of(conf, options, table);
    try (WorkFolder work = folder.lock(progress)) {
      Chain chain = new Chain(conf, folder, work, progress);
      folder.checkWritable(settings);
      table.notices().forEach(progress);
      Fingerprint fingerprint = new Fingerprint(settings, table.files());
      if (!chain.canResume(settings, table)) {
        chain.startAfresh(plan, table, fingerprint);
      }
      return steps.take(chain.stages(settings, table, fingerprint));
    }
  }

  private static Optional<Model> carryOn(
      Configuration given, Settings flags, Consumer<String> progress, Steps steps)
      throws IOException {
    Configuration conf = LocalRunner.tuned(given);
    ResultFolder folder = new ResultFolder(conf, flags);
    String output = flags.required(Option.OUTPUT);
    String notBegun = "no fit is under way in " + output + "; pilot begins one";
    if (!folder.hasWork()) {
      throw new InputException(notBegun);
    }
    try (WorkFolder work = folder.lock(progress)) {
      Chain chain = new Chain(conf, folder, work, progress);
      Fingerprint begun = chain.fingerprint().orElseThrow(() -> new InputException(notBegun));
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
      Stages.checkInput(conf, settings, begun);
      return steps.take(chain.stages(settings, FitPlan.openTable(conf, settings), begun));
    }
  }

  private Optional<Fingerprint> fingerprint() throws IOException {
    try {
      return work.isDone(work.plan())
          ? Optional.of(work.read(work.plan(), SideFile.FINGERPRINT))
          : Optional.empty();
    } catch (ObjectStreamException e) {
      progress.accept("the work of an earlier run is unreadable, and is ignored");
      return Optional.empty();
    }
  }

  private boolean canResume(Settings settings, Table table) throws IOException {
    Optional<Fingerprint> earlier = fingerprint();
    if (earlier.isEmpty()) {
      return false;
    }
    Optional<String> change =
        earlier.get().changeIn(settings).or(() -> earlier.get().changeIn(table.files()));
    progress.accept(
        change
            .map(what -> "not resuming the unfinished fit, since " + what)
            .orElse("resuming the unfinished fit, since the settings and the input are unchanged"));
    return change.isEmpty();
  }

  private void startAfresh(FitPlan plan, Table table, Fingerprint fingerprint) throws IOException {
    work.clear();
    Provenance provenance = new Provenance();
    table
        .files()
        .forEach(file -> provenance.addFile(file.path(), file.length(), file.modificationTime()));
    Path attempt = work.attempt(work.plan());
    work.write(attempt, SideFile.PLAN, plan);
    work.write(attempt, SideFile.PROVENANCE, provenance);
    work.write(attempt, SideFile.FINGERPRINT, fingerprint);
    work.commit(attempt, work.plan());
  }

  private Stages stages(Settings settings, Table table, Fingerprint fingerprint) {
    return new Stages(new JobRunner(conf, settings, work, progress), folder, table, fingerprint);
  }
}
