package io.subglm.engine.workdir;

import java.io.IOException;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.TypeConverter;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.exceptions.YarnException;

/** A YARN job whose driver was killed outright. It would go on using the cluster for nothing. */
public final class OrphanJob {
  private OrphanJob() {}

  /** Notes in an attempt's folder which job is writing there. */
  public static void note(Configuration conf, Path attempt, JobID job) throws IOException {
    attempt.getFileSystem(conf).create(new Path(attempt, job.toString())).close();
  }

  /** Kills the job that is noted in the folder, if it still runs. */
  static void kill(Configuration conf, Path attempt, Consumer<String> progress) throws IOException {
    FileSystem fs = attempt.getFileSystem(conf);
    for (FileStatus note :
        fs.listStatus(attempt, path -> path.getName().matches(JobID.JOBID_REGEX))) {
      JobID job = JobID.forName(note.getPath().getName());
      ApplicationId application = TypeConverter.toYarn(job).getAppId();
      // YARN is asked, since MapReduce knows a finished job only through a history server.
      try (YarnClient yarn = YarnClient.createYarnClient()) {
        yarn.init(conf);
        yarn.start();
        if (yarn.getApplicationReport(application).getFinalApplicationStatus()
            == FinalApplicationStatus.UNDEFINED) {
          yarn.killApplication(application);
          progress.accept("killed " + job + ", which an earlier run left behind");
        }
      } catch (YarnException e) {
        progress.accept("YARN has no word of an earlier run's " + job);
      }
    }
  }
}
