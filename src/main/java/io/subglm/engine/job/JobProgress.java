package io.subglm.engine.job;

import io.subglm.table.RowBatch;
import java.util.Locale;
import org.apache.hadoop.mapreduce.Counter;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.JobStatus;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** The lines that say how far a running job is. */
public final class JobProgress {
  private static final String GROUP = "subglm";
  private static final String ROWS = "Rows so far";

  private static final String SPLITS = "Thousandths of splits so far";

  /**
   * Hadoop's MapTask gives reading this share of its progress, and the rest to sorting for
   * reducers.
   */
  private static final double READING = 0.667;

  private final TaskAttemptContext context;
  private final Counter rows;
  private final Counter splits;
  private final double reading;

  /** For one mapper. The counters are for watching, and no statistic uses them. */
  public JobProgress(TaskAttemptContext context) {
    this.context = context;
    rows = context.getCounter(GROUP, ROWS);
    splits = context.getCounter(GROUP, SPLITS);
    reading = readingShare(context);
  }

  static double readingShare(JobContext job) {
    return job.getNumReduceTasks() > 0 ? READING : 1;
  }

  /** The mapper calls it for each batch. */
  public void count(RowBatch batch) {
    rows.increment(batch.size());
    splits.setValue(Math.round(1000 * Math.min(1, context.getProgress() / reading)));
  }

  /** For a job that has been running for so many seconds. */
  static String line(String name, Job job, Submission running, JobStatus status, double seconds) {
    double counted =
        running.counter(GROUP, SPLITS)
            / 1000.0
            / Math.max(1, job.getConfiguration().getInt(MRJobConfig.NUM_MAPS, 1));
    return line(
        name,
        Math.max(counted, status.getMapProgress()),
        status.getReduceProgress(),
        running.counter(GROUP, ROWS),
        seconds);
  }

  /** {@code read} and {@code reduced} are the shares that are done after so many seconds. */
  static String line(String name, double read, double reduced, long rows, double seconds) {
    if (read >= 1) {
      return String.format(Locale.ROOT, "%s: all read, %.0f%% added up", name, 100 * reduced);
    }
    String line = String.format(Locale.ROOT, "%s: %.0f%% read", name, Math.floor(100 * read));
    if (rows > 0) {
      line += String.format(Locale.ROOT, ", %,d rows, %,.0f a second", rows, rows / seconds);
    }
    return read > 0 && seconds > 0
        ? line + ", about " + duration(seconds * (1 - read) / read) + " left"
        : line;
  }

  private static String duration(double seconds) {
    return seconds < 100
        ? String.format(Locale.ROOT, "%.0f s", Math.ceil(seconds))
        : seconds < 6000
            ? String.format(Locale.ROOT, "%.0f min", seconds / 60)
            : String.format(Locale.ROOT, "%.1f h", seconds / 3600);
  }
}
