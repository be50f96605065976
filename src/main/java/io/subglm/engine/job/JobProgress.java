package io.subglm.engine.job;

import io.subglm.table.RowBatch;
import java.io.IOException;
import java.util.Locale;
import org.apache.hadoop.mapreduce.Counters;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** The lines that say how far a running job is. */
public final class JobProgress {
  private static final String GROUP = "subglm";
  private static final String ROWS = "Rows so far";

  private JobProgress() {}

  /** A mapper calls it for each batch. The counter is for watching, and no statistic uses it. */
  public static void count(TaskAttemptContext context, RowBatch batch) {
    context.getCounter(GROUP, ROWS).increment(batch.size());
  }

  /** Zero where the job counts none. A job that has just ended may no longer have its counters. */
  static long rowsOf(Job job) {
    try {
      Counters counters = job.getCounters();
      return counters == null ? 0 : counters.findCounter(GROUP, ROWS).getValue();
    } catch (IOException gone) {
      return 0;
    }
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
