package io.subglm.engine.job;

import io.subglm.engine.runtime.Stored;
import io.subglm.step.Gatherer;
import java.io.IOException;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.mapreduce.Reducer;

/** A reducer that takes in all its parcels and then writes its result. */
public abstract class ParcelReducer<K, V> extends Reducer<LongWritable, BytesWritable, K, V> {
  /** Reads every parcel, as {@link #unpack} does, and writes the result. */
  protected abstract void gather(Context context) throws IOException, InterruptedException;

  @Override
  public void run(Context context) throws IOException, InterruptedException {
    TaskFaults.guard(context, () -> gather(context));
  }

  /** Hands every parcel to the gatherer, and returns what it makes of them. */
  protected <T> T unpack(Context context, Gatherer<T> gatherer)
      throws IOException, InterruptedException {
    while (context.nextKeyValue()) {
      gatherer.accept(Stored.fromBytes(context.getCurrentValue()));
    }
    return gatherer.finish();
  }
}
