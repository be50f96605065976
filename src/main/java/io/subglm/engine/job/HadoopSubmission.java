package io.subglm.engine.job;

import io.subglm.engine.runtime.LocalRunner;
import java.io.IOException;
import org.apache.hadoop.mapreduce.Counters;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.JobStatus;

/** A job on YARN, or on Hadoop's own local runner. */
final class HadoopSubmission implements Submission {
  private final Job job;
  private final boolean local;

  HadoopSubmission(Job job) {
    this.job = job;
    local = LocalRunner.isInUse(job.getConfiguration());
  }

  @Override
  public JobID start() throws IOException, InterruptedException, ClassNotFoundException {
    if (local) {
      LocalRunner.allowForKerberos(job.getConfiguration());
    }
    job.submit();
    return job.getJobID();
  }

  @Override
  public JobStatus poll() throws IOException, InterruptedException {
    Thread.sleep(local ? 8 : 200);
    return job.getStatus();
  }

  /** A job that has just ended may no longer have any. */
  @Override
  public long counter(String group, String name) {
    try {
      Counters counters = job.getCounters();
      return counters == null ? 0 : counters.findCounter(group, name).getValue();
    } catch (IOException gone) {
      return 0;
    }
  }

  @Override
  public void kill() throws IOException {
    try {
      job.killJob();
    } finally {
      if (local) {
        LocalRunner.awaitTasks();
      }
    }
  }
}
