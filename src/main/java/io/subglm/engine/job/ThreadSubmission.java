package io.subglm.engine.job;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.subglm.engine.runtime.LocalRunner;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PrivilegedExceptionAction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.LocalJobRunner;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.JobPriority;
import org.apache.hadoop.mapreduce.JobStatus;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskType;
import org.apache.hadoop.mapreduce.task.JobContextImpl;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Runs a job's own mappers, reducers, formats and committer on threads of this process. Hadoop's
 * local runner does the same, but first writes the job to files and parses them again, which takes
 * longer than a small table's tasks do.
 */
final class ThreadSubmission implements Submission {
  private static final long POLL_MILLIS = 200;

  private final Configuration conf;
  private final JobContext job;
  private final Path scratch;
  private final ExecutorService threads = Executors.newCachedThreadPool(this::newThread);
  private final UserGroupInformation user = UserGroupInformation.getCurrentUser();
  private final List<ThreadTask> maps = new ArrayList<>();
  private final List<ThreadTask> reduces = new ArrayList<>();
  private volatile JobStatus.State state = JobStatus.State.RUNNING;
  private volatile boolean killed;
  private volatile String failure = "";

  /** The shuffle goes into {@code scratch}. */
  ThreadSubmission(Job given, Path scratch) throws IOException {
    this.scratch = scratch;
    conf = given.getConfiguration();
    int serial = ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE);
    job = new JobContextImpl(conf, new JobID("local" + serial, 1));
  }

  private Thread newThread(Runnable work) {
    Thread thread = new Thread(work, "subglm task");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public JobID start() throws IOException, InterruptedException, ClassNotFoundException {
    List<InputSplit> splits =
        ReflectionUtils.newInstance(job.getInputFormatClass(), conf).getSplits(job);
    long[] lengths = new long[splits.size()];
    List<Integer> longestFirst = new ArrayList<>();
    for (int s = 0; s < lengths.length; s++) {
      lengths[s] = splits.get(s).getLength();
      longestFirst.add(s);
    }
    longestFirst.sort(Comparator.comparingLong(s -> -lengths[s]));
    conf.setInt(MRJobConfig.NUM_MAPS, splits.size());
    for (int s : longestFirst) {
      maps.add(new ThreadTask(job, TaskType.MAP, maps.size(), splits.get(s)));
    }
    while (reduces.size() < job.getNumReduceTasks()) {
      reduces.add(new ThreadTask(job, TaskType.REDUCE, reduces.size(), null));
    }
    OutputCommitter committer = new ThreadTask(job, TaskType.MAP, 0, null).committer();
    threads.execute(() -> conduct(committer));
    return job.getJobID();
  }

  private void conduct(OutputCommitter committer) {
    JobStatus.State reached = JobStatus.State.FAILED;
    try {
      user.doAs((PrivilegedExceptionAction<Void>) () -> runJob(committer));
      reached = JobStatus.State.SUCCEEDED;
    } catch (IOException | InterruptedException | RuntimeException e) {
      LoggerFactory.getLogger(ThreadSubmission.class).warn("{} failed", job.getJobID(), e);
      failure = rootOf(e).toString();
    } finally {
      state = killed ? JobStatus.State.KILLED : reached;
      threads.shutdown();
    }
  }

  private static Throwable rootOf(Throwable fault) {
    Throwable cause = fault.getCause();
    return cause == null ? fault : rootOf(cause);
  }

  private @Nullable Void runJob(OutputCommitter committer)
      throws IOException, InterruptedException, ExecutionException {
    boolean committed = false;
    try (ShuffleFile shuffle = new ShuffleFile(scratch, reduces.size())) {
      committer.setupJob(job);
      runAll(maps, LocalJobRunner.LOCAL_MAX_MAPS, shuffle);
      runAll(reduces, LocalJobRunner.LOCAL_MAX_REDUCES, shuffle);
      committer.commitJob(job);
      committed = true;
    } finally {
      // A killed job's tasks may still be writing, and its folder goes with the run's others.
      if (!committed && !killed) {
        committer.abortJob(job, JobStatus.State.FAILED);
      }
    }
    return null;
  }

  /** Every task ends before the first failure is thrown. */
  private void runAll(List<ThreadTask> tasks, String atOnceKey, ShuffleFile shuffle)
      throws IOException, InterruptedException, ExecutionException {
    int atOnce = conf.getInt(atOnceKey, 1);
    if (atOnce < 1) {
      throw new IOException(atOnceKey + " must be at least 1");
    }
    Semaphore free = new Semaphore(atOnce);
    List<Future<?>> begun = new ArrayList<>();
    for (ThreadTask task : tasks) {
      free.acquire();
      begun.add(threads.submit(() -> runTask(task, shuffle, free)));
    }
    free.acquire(atOnce);
    for (Future<?> task : begun) {
      task.get();
    }
  }

  private ThreadTask runTask(ThreadTask task, ShuffleFile shuffle, Semaphore free)
      throws IOException, InterruptedException {
    try {
      return user.doAs((PrivilegedExceptionAction<ThreadTask>) () -> task.run(shuffle));
    } finally {
      free.release();
    }
  }

  @Override
  public JobStatus poll() throws InterruptedException {
    threads.awaitTermination(POLL_MILLIS, MILLISECONDS);
    JobStatus.State now = state;
    String reason = failure;
    return new JobStatus(
        job.getJobID(),
        1,
        shareDone(maps),
        shareDone(reduces),
        0,
        now,
        JobPriority.NORMAL,
        "",
        "",
        "",
        "") {
      @Override
      public synchronized String getFailureInfo() {
        return reason;
      }
    };
  }

  private static float shareDone(List<ThreadTask> tasks) {
    return (float) tasks.stream().filter(ThreadTask::isDone).count() / Math.max(1, tasks.size());
  }

  @Override
  public long counter(String group, String name) {
    return maps.stream().mapToLong(task -> task.getCounter(group, name).getValue()).sum();
  }

  @Override
  public void kill() {
    killed = true;
    threads.shutdownNow();
    LocalRunner.awaitUntil(threads::isTerminated);
  }
}
