package io.subglm.engine.job;

import io.subglm.engine.runtime.SideFile;
import io.subglm.step.Collector;
import io.subglm.step.Counted;
import io.subglm.step.Mergeable;
import io.subglm.step.Scan;
import io.subglm.table.RowBatch;
import java.io.IOException;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapreduce.Mapper;

/**
 * The mapper of every scan. It feeds its split to the scan's collector, and sends what that gives.
 */
public final class ScanMapper extends Mapper<NullWritable, RowBatch, LongWritable, BytesWritable> {
  public static final SideFile<Scan> SCAN = new SideFile<>("scan", Scan.class);

  @Override
  public void run(Context context) throws IOException, InterruptedException {
    TaskFaults.guard(context, () -> scan(context));
  }

  private static void scan(Context context) throws IOException, InterruptedException {
    Parcels parcels = new Parcels(context);
    Collector collector = SCAN.load(context.getConfiguration()).collector(parcels);
    JobProgress progress = new JobProgress(context);
    while (context.nextKeyValue()) {
      if (Thread.interrupted()) {
        throw new InterruptedException("the job has been killed");
      }
      collector.accept(context.getCurrentValue());
      progress.count(context.getCurrentValue());
    }
    Mergeable<?> summary = collector.finish();
    if (summary instanceof Counted) {
      // Counters are for watching a job. No statistic is taken from them.
      Counted rows = (Counted) summary;
      context.getCounter("subglm", "Rows read").increment(rows.rowsRead());
      context.getCounter("subglm", "Rows dropped").increment(rows.rowsRead() - rows.rowsUsed());
      context.getCounter("subglm", "Rows sampled").increment(rows.rowsSampled());
    }
    parcels.send(Parcels.EVERYONE, summary);
  }
}
