package io.subglm.engine.job;

import io.subglm.engine.runtime.Stored;
import io.subglm.io.TableSplit;
import io.subglm.step.Outbox;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.mapreduce.Partitioner;
import org.apache.hadoop.mapreduce.TaskInputOutputContext;

/**
 * Sends objects from mappers to reducers. A key is (addressee, sending task, serial number), so a
 * reducer gets its parcels in the same order in every run, and sums them to the same last digit.
 */
public final class Parcels implements Outbox {
  /** The addressee of what every reducer needs. */
  public static final int EVERYONE = 0x7FFF;

  /** Set in a job whose reducers only merge, so that a further job delivers the parcels. */
  static final String MERGING = "subglm.internal.merging";

  private static final int SERIAL_BITS = 24;
  private static final int ORDER_BITS = 48;

  private final TaskInputOutputContext<?, ?, LongWritable, BytesWritable> context;
  private long next;

  Parcels(TaskInputOutputContext<?, ?, LongWritable, BytesWritable> context) {
    this.context = context;
    next = (long) TableSplit.placeOf(context) << SERIAL_BITS;
  }

  /** The key of a task's only parcel. */
  public static LongWritable keyOf(int addressee, int task) {
    return new LongWritable((long) addressee << ORDER_BITS | (long) task << SERIAL_BITS);
  }

  public static int addresseeOf(LongWritable key) {
    return (int) (key.get() >>> ORDER_BITS);
  }

  @Override
  public void send(int addressee, Serializable content) {
    try {
      forward(new LongWritable((long) addressee << ORDER_BITS | next++), Stored.toBytes(content));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UncheckedIOException(new InterruptedIOException("the task was stopped"));
    }
  }

  /** Passes a parcel on, with a copy for each reducer where it is for everyone. */
  void forward(LongWritable key, BytesWritable content) throws IOException, InterruptedException {
    if (addresseeOf(key) != EVERYONE || context.getConfiguration().getBoolean(MERGING, false)) {
      context.write(key, content);
      return;
    }
    for (long reducer = 0; reducer < context.getNumReduceTasks(); reducer++) {
      context.write(new LongWritable(reducer << ORDER_BITS | orderOf(key)), content);
    }
  }

  private static long orderOf(LongWritable key) {
    return key.get() & ((1L << ORDER_BITS) - 1);
  }

  /**
   * Delivers a parcel to its addressee. A reducer that serves several gets them one after another.
   */
  public static final class ByAddressee extends Partitioner<LongWritable, BytesWritable> {
    @Override
    public int getPartition(LongWritable key, BytesWritable value, int reducers) {
      return addresseeOf(key) % reducers;
    }
  }

  /** Spreads the sending tasks over the reducers that merge. */
  public static final class BySender extends Partitioner<LongWritable, BytesWritable> {
    @Override
    public int getPartition(LongWritable key, BytesWritable value, int reducers) {
      return (int) (orderOf(key) >>> SERIAL_BITS) % reducers;
    }
  }
}
