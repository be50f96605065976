package io.subglm.job;

import io.subglm.step.Mergeable;
import java.io.IOException;
import java.util.function.Consumer;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.mapreduce.Reducer;

/** A reducer that takes in all its parcels and then writes its result. */
abstract class ParcelReducer<K, V> extends Reducer<LongWritable, BytesWritable, K, V> {
  /** Reads every parcel with {@link #unpack} or {@link #merged}, and writes the result. */
  abstract void gather(Context context) throws IOException, InterruptedException;

  @Override
  public void run(Context context) throws IOException, InterruptedException {
    TaskFaults.guard(
        context,
        () -> {
          // A large fit is silent for longer than Hadoop waits for a sign of life.
          Heartbeat heartbeat = new Heartbeat(context::progress);
          try {
            gather(context);
          } finally {
            heartbeat.stop();
          }
        });
  }

  void unpack(Context context, Consumer<Object> consumer) throws IOException, InterruptedException {
    while (context.nextKeyValue()) {
      consumer.accept(Stored.fromBytes(context.getCurrentValue()));
    }
  }

  /** Adds every parcel to {@code total} and returns it. */
  <T extends Mergeable<T>> T merged(Context context, T total, Class<T> type)
      throws IOException, InterruptedException {
    unpack(context, parcel -> total.combine(type.cast(parcel)));
    return total;
  }
}
