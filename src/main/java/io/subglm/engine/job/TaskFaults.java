package io.subglm.engine.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.error.InputException;
import io.subglm.io.TableSplit;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskID;
import org.apache.hadoop.mapreduce.TaskType;

/**
 * Carries a task's error to the driver, as a file. A task that meets bad data records that and ends
 * normally, since a retry would only meet it again; the tasks after it then have nothing to do.
 */
public final class TaskFaults {
  /** The folder of the files. */
  public static final String FOLDER = "subglm.internal.faults";

  private static final String INPUT = "input-";
  private static final String SYSTEM = "system-";

  private final FileSystem fs;
  private final Path folder;

  /** The body of a mapper or reducer. */
  public interface Work {
    void run() throws IOException, InterruptedException;
  }

  public TaskFaults(Configuration conf) throws IOException {
    folder = new Path(conf.getRaw(FOLDER));
    fs = folder.getFileSystem(conf);
  }

  public static void guard(TaskAttemptContext context, Work work)
      throws IOException, InterruptedException {
    TaskFaults faults = new TaskFaults(context.getConfiguration());
    TaskID task = context.getTaskAttemptID().getTaskID();
    // Names sort in the order of the input, so the driver reports the first fault in the table.
    String name =
        (task.getTaskType() == TaskType.MAP ? "m" : "r")
            + Long.toString(1_000_000_000L + TableSplit.placeOf(context));
    if (faults
        .first(INPUT)
        .filter(file -> file.getName().compareTo(INPUT + name) < 0)
        .isPresent()) {
      return;
    }
    try {
      work.run();
    } catch (InputException e) {
      faults.record(INPUT + name, context, String.valueOf(e.getMessage()));
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      try {
        faults.record(SYSTEM + name, context, e.toString());
      } catch (IOException unrecorded) {
        e.addSuppressed(unrecorded);
      }
      throw e;
    }
  }

  private void record(String name, TaskAttemptContext context, String message) throws IOException {
    Path partial = new Path(folder, "_" + context.getTaskAttemptID());
    try (OutputStream out = fs.create(partial)) {
      out.write(message.getBytes(UTF_8));
    }
    fs.rename(partial, new Path(folder, name));
  }

  /** The message of the first fault in the data, if a task has met one. */
  public Optional<String> inputFault() throws IOException {
    return read(INPUT);
  }

  /** What a failed attempt threw. Another attempt may have succeeded since. */
  public Optional<String> systemFault() throws IOException {
    return read(SYSTEM);
  }

  private Optional<String> read(String kind) throws IOException {
    Optional<Path> file = first(kind);
    if (file.isEmpty()) {
      return Optional.empty();
    }
    try (InputStream in = fs.open(file.get())) {
      return Optional.of(new String(in.readAllBytes(), UTF_8));
    }
  }

  private Optional<Path> first(String kind) throws IOException {
    return !fs.exists(folder)
        ? Optional.empty()
        : Arrays.stream(fs.listStatus(folder, file -> file.getName().startsWith(kind)))
            .map(FileStatus::getPath)
            .min(Comparator.comparing(Path::getName));
  }
}
