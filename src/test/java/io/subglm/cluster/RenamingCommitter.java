package io.subglm.cluster;

import java.io.IOException;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;
import org.apache.hadoop.mapreduce.lib.output.PathOutputCommitter;
import org.apache.hadoop.mapreduce.lib.output.PathOutputCommitterFactory;

/** As S3A's staging committers do, it adds a UUID to each name and leaves hidden files out. */
public final class RenamingCommitter extends PathOutputCommitterFactory {
  /** The key of a pattern for the names of further files to lose. */
  static final String LOSES = "renaming.loses";

  @Override
  public PathOutputCommitter createOutputCommitter(Path output, TaskAttemptContext task)
      throws IOException {
    return new FileOutputCommitter(output, task) {
      @Override
      public void commitJob(JobContext job) throws IOException {
        super.commitJob(job);
        FileSystem fs = output.getFileSystem(job.getConfiguration());
        String tag = "-" + UUID.randomUUID();
        for (FileStatus file : fs.listStatus(output)) {
          String name = file.getPath().getName();
          if (name.matches("[._].*") || name.matches(job.getConfiguration().get(LOSES, ""))) {
            fs.delete(file.getPath(), true);
          } else {
            fs.rename(file.getPath(), new Path(output, name.replaceFirst("(?=\\.)|$", tag)));
          }
        }
      }
    };
  }
}
