package io.subglm.io.file;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.security.PrivilegedExceptionAction;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.apache.hadoop.security.UserGroupInformation;

/** Makes many calls to a file system side by side, since each mostly waits for a server. */
public final class Parallel {
  /** It replaces Hadoop's default of one, and stays below S3A's limit on connections. */
  private static final int THREADS = 16;

  /** Fewer calls than this do not repay the start of threads. */
  private static final int FEWEST = 4;

  private Parallel() {}

  /** What is done with one item. */
  public interface Action<T> {
    void accept(T item) throws IOException;
  }

  /** What is found out about one item. */
  public interface Call<T, R> {
    R apply(T item) throws IOException;
  }

  /** The results in the order of the items. */
  public static <T, R> List<R> map(Configuration conf, List<T> items, Call<T, R> call)
      throws IOException {
    AtomicReferenceArray<R> results = new AtomicReferenceArray<>(items.size());
    forIndices(conf, items.size(), i -> results.set(i, call.apply(items.get(i))));
    List<R> ordered = new ArrayList<>(items.size());
    for (int i = 0; i < items.size(); i++) {
      ordered.add(results.get(i));
    }
    return ordered;
  }

  public static <T> void forEach(Configuration conf, List<T> items, Action<T> action)
      throws IOException {
    forIndices(conf, items.size(), i -> action.accept(items.get(i)));
  }

  /** Throws the failure of the first item that fails, once no call is under way. */
  private static void forIndices(Configuration conf, int count, Action<Integer> action)
      throws IOException {
    int threads = count < FEWEST ? 1 : Math.min(count, threadsOf(conf));
    if (threads <= 1) {
      for (int i = 0; i < count; i++) {
        action.accept(i);
      }
      return;
    }
    AtomicInteger next = new AtomicInteger();
    NavigableMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();
    PrivilegedExceptionAction<Boolean> work =
        () -> {
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            try {
              action.accept(i);
            } catch (IOException | RuntimeException e) {
              failures.put(i, e);
              next.set(count);
            }
          }
          return true;
        };
    UserGroupInformation user = UserGroupInformation.getCurrentUser();
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      Callable<Boolean> asUser = () -> user.doAs(work);
      for (Future<Boolean> thread : pool.invokeAll(Collections.nCopies(threads, asUser))) {
        thread.get();
      }
    } catch (ExecutionException e) {
      failures.put(-1, requireNonNull(e.getCause()));
    } catch (InterruptedException e) {
      next.set(count);
      awaitEnd(pool);
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the run was stopped");
    } finally {
      pool.shutdown();
    }
    if (!failures.isEmpty()) {
      rethrow(failures.firstEntry().getValue());
    }
  }

  private static void awaitEnd(ExecutorService pool) {
    pool.shutdown();
    try {
      pool.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException again) {
      Thread.currentThread().interrupt();
    }
  }

  private static void rethrow(Throwable failure) throws IOException {
    if (failure instanceof Error) {
      throw (Error) failure;
    } else if (failure instanceof RuntimeException) {
      throw (RuntimeException) failure;
    }
    throw (IOException) failure;
  }

  private static int threadsOf(Configuration conf) {
    String key = FileInputFormat.LIST_STATUS_NUM_THREADS;
    return HadoopKeys.isChosen(conf, key) ? conf.getInt(key, THREADS) : THREADS;
  }
}
