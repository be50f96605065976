package io.subglm.engine.job;

import java.io.IOException;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.JobStatus;

/** A job in the hands of whatever runs its tasks. */
interface Submission {
  JobID start() throws IOException, InterruptedException, ClassNotFoundException;

  /** Waits a moment for the job's end, and says where it stands. */
  JobStatus poll() throws IOException, InterruptedException;

  /** The sum over the tasks so far. */
  long counter(String group, String name);

  /** Tasks in this process have stopped when it returns, unless one is in a long solve. */
  void kill() throws IOException;
}
