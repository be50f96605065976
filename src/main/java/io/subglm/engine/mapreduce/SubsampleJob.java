package io.subglm.engine.mapreduce;

import io.subglm.engine.job.JobRunner;
import io.subglm.engine.job.JobSpec;
import io.subglm.engine.job.ParcelReducer;
import io.subglm.engine.job.Parcels;
import io.subglm.engine.job.ScanMapper;
import io.subglm.engine.runtime.Stored;
import io.subglm.io.Table;
import io.subglm.step.Blocks;
import io.subglm.step.Scan;
import java.io.IOException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;

/** Job 2. Mappers draw rows and sum over all of them; each reducer fits one block. */
final class SubsampleJob {
  private SubsampleJob() {}

  /** Runs the scan in {@code stage}, and leaves one parcel for each block in {@code output}. */
  static void run(JobRunner runner, Table table, Scan scan, Path stage, Path output)
      throws IOException {
    int blocks = scan.blocks().orElseThrow().count();
    runner.scan(
        new JobSpec(scan.name(), output, BlockReducer.class, blocks).writingParcels(),
        table,
        scan,
        stage);
  }

  /** Does one block's work. */
  public static final class BlockReducer extends ParcelReducer<LongWritable, BytesWritable> {
    @Override
    protected void gather(Context context) throws IOException, InterruptedException {
      Blocks blocks = ScanMapper.SCAN.load(context.getConfiguration()).blocks().orElseThrow();
      context.write(
          Parcels.keyOf(0, context.getTaskAttemptID().getTaskID().getId()),
          Stored.toBytes(unpack(context, blocks.worker())));
    }
  }
}
