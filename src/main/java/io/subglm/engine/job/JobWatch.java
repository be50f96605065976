package io.subglm.engine.job;

import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.runtime.OnShutdown;
import io.subglm.engine.workdir.OrphanJob;
import io.subglm.error.InputException;
import io.subglm.io.file.HadoopKeys;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.JobStatus;
import org.apache.hadoop.mapreduce.MRConfig;
import org.jspecify.annotations.Nullable;

/**
 * Submits one job, shows how far it is, and turns its failure into the right exception. A job whose
 * driver is interrupted or gets a signal is killed.
 */
final class JobWatch {
  private static final long REPORT_NANOS = 3_000_000_000L;

  private final Job job;
  private final String name;
  private final Consumer<String> progress;
  private final boolean local;
  private final Path attempt;

  private @Nullable File scratch;
  private @Nullable Submission running;
  private boolean ended;

  /** The job's id is left in {@code attempt}, for a later run to find if this driver dies. */
  JobWatch(Job job, String name, Path attempt, Consumer<String> progress) {
    this.job = job;
    this.name = name;
    this.attempt = attempt;
    this.progress = progress;
    local = LocalRunner.isInUse(job.getConfiguration());
  }

  void run() throws IOException {
    JobStatus status;
    OnShutdown ending = new OnShutdown(OnShutdown.JOBS, this::end);
    try (ending) {
      status = await(submit());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw stopped();
    } catch (ClassNotFoundException e) {
      throw new IOException("the " + name + " job lacks a class: " + e.getMessage(), e);
    }
    if (OnShutdown.hasBegun()) {
      throw stopped();
    }
    TaskFaults faults = new TaskFaults(job.getConfiguration());
    Optional<String> inputFault = faults.inputFault();
    String title = "the " + name + " job " + status.getJobID();
    if (status.getState() == JobStatus.State.KILLED) {
      throw new IOException(title + " was killed");
    } else if (inputFault.isPresent()) {
      throw new InputException(inputFault.get());
    } else if (status.getState() != JobStatus.State.SUCCEEDED) {
      Optional<String> memoryFault = faults.memoryFault();
      if (memoryFault.isPresent()) {
        throw new InputException("the " + name + " job ran out of memory: " + memoryFault.get());
      }
      throw new IOException(title + " failed: " + reasonOf(status, faults.systemFault()));
    }
  }

  private InterruptedIOException stopped() {
    return new InterruptedIOException("the " + name + " job was stopped");
  }

  /** YARN's diagnosis is shown too, since an attempt that it has killed records nothing. */
  private String reasonOf(JobStatus status, Optional<String> thrown) {
    // Hadoop's local runner has no diagnosis, and says "NA".
    String diagnosis = status.getFailureInfo().strip().replaceFirst("^NA$", "");
    return local || diagnosis.isEmpty()
        ? thrown.orElse(diagnosis.isEmpty() ? "--verbose shows Hadoop's reasons" : diagnosis)
        : thrown.map(message -> message + "\n").orElse("")
            + diagnosis
            + "\n"
            + status.getTrackingUrl();
  }

  /** Synchronised with {@link #end}, so that a signal during the submission still finds the job. */
  private synchronized Submission submit()
      throws IOException, InterruptedException, ClassNotFoundException {
    if (ended) {
      throw stopped();
    }
    Configuration conf = job.getConfiguration();
    if (local) {
      scratch = usePrivateScratch(conf);
    }
    Submission submission =
        scratch == null || LocalRunner.isHadoops(conf)
            ? new HadoopSubmission(job)
            : new ThreadSubmission(job, scratch.toPath());
    JobID id = submission.start();
    running = submission;
    if (!local) {
      OrphanJob.note(conf, attempt, id);
      progress.accept(name + ": submitted as " + id);
    }
    return submission;
  }

  /** A shuffle holds sampled rows, so it must not lie in a folder that every user can read. */
  private static File usePrivateScratch(Configuration conf) throws IOException {
    File parent =
        new File(
            HadoopKeys.isChosen(conf, MRConfig.LOCAL_DIR)
                ? conf.getTrimmedStrings(MRConfig.LOCAL_DIR)[0]
                : System.getProperty("java.io.tmpdir"));
    Files.createDirectories(parent.getCanonicalFile().toPath());
    File folder = Files.createTempDirectory(parent.toPath(), "subglm-").toFile().getAbsoluteFile();
    conf.set(MRConfig.LOCAL_DIR, folder.getPath());
    conf.set("mapreduce.jobtracker.staging.root.dir", new File(folder, "staging").getPath());
    return folder;
  }

  /** The last status is kept, since only a history server could give it again. */
  private JobStatus await(Submission submission) throws IOException, InterruptedException {
    long reported = System.nanoTime();
    String shown = "";
    // The wait for containers says nothing of the rate.
    long began = reported;
    JobStatus status = submission.poll();
    for (; !status.isJobComplete(); status = submission.poll()) {

      if (!local && status.getState() == JobStatus.State.PREP) {
        began = System.nanoTime();
      }
      if (System.nanoTime() - reported > REPORT_NANOS) {
        reported = System.nanoTime();
        String line = JobProgress.line(name, job, submission, status, (reported - began) / 1e9);
        if (!line.equals(shown)) {
          progress.accept(line);
        }
        shown = line;
      }
    }
    synchronized (this) {
      running = null;
    }
    return status;
  }

  private synchronized void end() throws IOException {
    ended = true;
    try {
      if (running != null) {
        // A task that is still stopping would make the scratch folder anew, without its privacy.
        running.kill();
      }
    } finally {
      if (scratch != null) {

        FileUtil.fullyDelete(scratch);
      }
    }
  }
}
