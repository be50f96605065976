package io.subglm.engine.mapreduce;

import io.subglm.engine.job.JobRunner;
import io.subglm.io.Table;
import io.subglm.step.Scan;
import java.io.IOException;
import org.apache.hadoop.fs.Path;

/**
 * Job 1. Mappers draw the pilot and count rows and levels, and one reducer fits it. Any other step
 * without blocks, such as the survey for knots or the scan for an exact cap, runs the same way.
 */
final class PilotJob {
  private PilotJob() {}

  /** Takes the step in {@code stage}, and leaves what follows it in {@code output}. */
  static void run(JobRunner runner, Table table, Scan scan, Path stage, Path output)
      throws IOException {
    runner.scan(ConcludingReducer.job(scan.name(), runner.work, stage, output), table, scan, stage);
  }
}
