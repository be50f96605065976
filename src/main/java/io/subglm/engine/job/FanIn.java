package io.subglm.engine.job;

import io.subglm.engine.runtime.Stored;
import io.subglm.step.Merger;
import java.io.IOException;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.mapreduce.Mapper;

/** The step between very many mappers and the reducer that needs something from each of them. */
public final class FanIn {
  private FanIn() {}

  /** Merges its share of the mappers' parcels for everyone into one, and passes on the others. */
  public static final class MergeReducer extends ParcelReducer<LongWritable, BytesWritable> {
    @Override
    protected void gather(Context context) throws IOException, InterruptedException {
      Merger merger = new Merger();
      LongWritable lastKey = new LongWritable();
      while (context.nextKeyValue()) {
        if (Parcels.addresseeOf(context.getCurrentKey()) != Parcels.EVERYONE) {
          context.write(context.getCurrentKey(), context.getCurrentValue());
          continue;
        }
        merger.accept(Stored.fromBytes(context.getCurrentValue()));
        lastKey.set(context.getCurrentKey().get());
      }
      if (!merger.isEmpty()) {
        context.write(lastKey, Stored.toBytes(merger.finish()));
      }
    }
  }

  /** Delivers the parcels that an earlier job's reducers wrote. */
  public static final class RelayMapper
      extends Mapper<LongWritable, BytesWritable, LongWritable, BytesWritable> {
    @Override
    public void run(Context context) throws IOException, InterruptedException {
      TaskFaults.guard(context, () -> super.run(context));
    }

    @Override
    protected void map(LongWritable key, BytesWritable parcel, Context context)
        throws IOException, InterruptedException {
      new Parcels(context).forward(key, parcel);
    }
  }
}
