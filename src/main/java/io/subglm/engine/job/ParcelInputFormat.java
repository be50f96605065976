package io.subglm.engine.job;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.lib.input.CombineSequenceFileInputFormat;

/** Reads a stage of parcels. Hadoop's own listing takes the folder's name for a glob. */
public final class ParcelInputFormat
    extends CombineSequenceFileInputFormat<LongWritable, BytesWritable> {
  @Override
  protected List<FileStatus> listStatus(JobContext job) throws IOException {
    Path stage = getInputPaths(job)[0];
    return Arrays.asList(
        stage
            .getFileSystem(job.getConfiguration())
            .listStatus(stage, path -> path.getName().startsWith("part-")));
  }
}
