package io.subglm.engine.runtime;

import io.subglm.io.file.HadoopKeys;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.SecureIOUtils;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.LocalJobRunner;
import org.apache.hadoop.mapreduce.MRConfig;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.metrics2.MetricsSystem;
import org.apache.hadoop.metrics2.impl.MetricsSystemImpl;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.conf.YarnConfiguration;

/** Settings that let the jobs of this process use every core and start quickly. */
public final class LocalRunner {
  /** A killed task stops at its next batch; only a reducer in a long solve takes more than this. */
  private static final long STOPPING_NANOS = 5_000_000_000L;

  private LocalRunner() {}

  /** Waits for the tasks of a killed job to end. The local runner itself only interrupts them. */
  public static void awaitTasks() {
    awaitUntil(() -> !isAtWork());
  }

  /** Gives killed tasks their time to stop, even in a thread that has been interrupted. */
  public static void awaitUntil(BooleanSupplier stopped) {
    boolean interrupted = Thread.interrupted();
    long deadline = System.nanoTime() + STOPPING_NANOS;
    while (!stopped.getAsBoolean() && System.nanoTime() < deadline) {
      LockSupport.parkNanos(STOPPING_NANOS / 500);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static boolean isAtWork() {
    String jobs = LocalJobRunner.class.getName() + "$";
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(
            frame -> frame.getClassName().startsWith(jobs) && frame.getMethodName().equals("run"));
  }

  public static boolean isInUse(Configuration conf) {
    return HadoopKeys.runsLocally(conf);
  }

  /** A copy of {@code given}, tuned if it runs locally. What the user has set stays as it is. */
  public static Configuration tuned(Configuration given) {
    Configuration conf = new JobConf(given);
    if (isInUse(conf)) {
      String cores = Integer.toString(Runtime.getRuntime().availableProcessors());
      suggest(conf, LocalJobRunner.LOCAL_MAX_MAPS, cores);
      suggest(conf, LocalJobRunner.LOCAL_MAX_REDUCES, cores);
      suggest(conf, MRJobConfig.IO_SORT_MB, "8");
      // A shuffle within this share of the heap is not written to the disk again.
      suggest(conf, MRJobConfig.REDUCE_INPUT_BUFFER_PERCENT, "0.05");
      suggest(conf, "mapreduce.task.progress-report.interval", "1000");
      suggest(conf, "io.file.buffer.size", "65536");
      suggest(conf, "fs.file.impl", QuickLocalFileSystem.class.getName());
      // The cache may already hold Hadoop's own class for this scheme.
      suggest(conf, "fs.file.impl.disable.cache", "true");
    }
    return conf;
  }

  /**
   * Whether a local job needs Hadoop's own runner: the user has named it, has a file of tokens for
   * the job, or wants spills encrypted.
   */
  public static boolean isHadoops(Configuration conf) {
    return HadoopKeys.isChosen(conf, MRConfig.FRAMEWORK_NAME)
        || conf.get(MRJobConfig.MAPREDUCE_JOB_CREDENTIALS_BINARY) != null
        || conf.getBoolean(MRJobConfig.MR_ENCRYPTED_INTERMEDIATE_DATA, false);
  }

  /** Prepares a job for Hadoop's own runner. */
  public static void allowForKerberos(Configuration conf)
      throws IOException, ClassNotFoundException {
    if (UserGroupInformation.isSecurityEnabled()) {
      if (!canReadSpills()) {
        throw new IOException(
            "under Kerberos, Hadoop's local runner needs its native library; start subglm with 'hadoop jar'");
      }
      // Hadoop asks for tokens even now, and wants the name of someone who may renew them.
      conf.set(YarnConfiguration.RM_PRINCIPAL, UserGroupInformation.getCurrentUser().getUserName());
    }
  }

  /**
   * The class that opens a mapper's output refuses to load where it cannot check a file's owner.
   */
  private static boolean canReadSpills() throws ClassNotFoundException {
    try {
      Class.forName(SecureIOUtils.class.getName());
      return true;
    } catch (LinkageError e) {
      return false;
    }
  }

  /**
   * For a process that only runs one command: keeps Hadoop from starting its metrics system, whose
   * JMX server is slow to come up and has nobody to serve.
   */
  public static void skipMetrics() {
    DefaultMetricsSystem.setInstance(
        new MetricsSystemImpl() {
          @Override
          public synchronized MetricsSystem init(String prefix) {
            return this;
          }
        });
  }

  private static void suggest(Configuration conf, String key, String value) {
    if (!HadoopKeys.isChosen(conf, key)) {
      conf.set(key, value);
    }
  }
}
