package io.subglm.engine.mapreduce;

import io.subglm.engine.job.JobRunner;
import io.subglm.step.Blocks;
import java.io.IOException;
import org.apache.hadoop.fs.Path;

/**
 * Job 3. One reducer combines the blocks, and writes either the result or the next round's plan.
 */
final class CombineJob {
  private CombineJob() {}

  /**
   * Concludes the step in {@code stage} from the parcels that job 2 has left in {@code parcels}.
   */
  static void run(JobRunner runner, Blocks blocks, Path stage, Path parcels, Path output)
      throws IOException {
    runner.relay(
        ConcludingReducer.job(blocks.conclusionName(), runner.work, stage, output), parcels);
  }
}
