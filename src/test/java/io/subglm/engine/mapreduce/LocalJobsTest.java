package io.subglm.engine.mapreduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;
import org.apache.hadoop.mapreduce.lib.output.PathOutputCommitterFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Local jobs on our own threads, against Hadoop's local runner. */
class LocalJobsTest extends LocalFits {
  private static final String SPREAD =
      "overwrite=true sample-size=1500 blocks=3 split-size=9000 fan-in=3 keep-sample=true";

  /** What a task does when it is set up. */
  private static volatile Event atSetUp;

  private static final Set<String> THREADS = ConcurrentHashMap.newKeySet();

  private Path scratch;

  /** Lets a test into each task. */
  public static final class Committer extends FileOutputCommitter {
    public Committer(org.apache.hadoop.fs.Path output, TaskAttemptContext context)
        throws IOException {
      super(output, context);
    }

    @Override
    public void setupTask(TaskAttemptContext context) throws IOException {
      THREADS.add(Thread.currentThread().getName());
      atSetUp.happen();
    }
  }

  private Configuration with(String... keysAndValues) {
    Configuration conf = new Configuration(CONF);
    scratch = folder.resolve("scratch");
    conf.set("mapreduce.cluster.local.dir", scratch.toString());
    conf.set(
        PathOutputCommitterFactory.COMMITTER_FACTORY_CLASS,
        PathOutputCommitterFactory.NAMED_COMMITTER_FACTORY);
    conf.set(PathOutputCommitterFactory.NAMED_COMMITTER_CLASS, Committer.class.getName());
    for (String pair : keysAndValues) {
      conf.set(pair.split("=")[0], pair.split("=")[1]);
    }
    THREADS.clear();
    atSetUp = () -> {};
    return conf;
  }

  private List<String> filesAfterFit(Configuration conf) throws IOException {
    Chain.fit(conf, settings(SPREAD), said::add);
    assertThat(scratch).isEmptyDirectory();
    return List.of(
        Files.readString(output.resolve("model.json")),
        Files.readString(output.resolve("sample.csv")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mapreduce.framework.name=local",
        "mapreduce.job.encrypted-intermediate-data=true"
      })
  void hadoopsRunnerServesWhoeverAsksAndWritesTheSameBytes(String key) throws IOException {
    List<String> onThreads = filesAfterFit(with());
    assertThat(THREADS).containsExactly("subglm task");
    assertThat(filesAfterFit(with(key))).isEqualTo(onThreads);
    assertThat(THREADS).isNotEmpty().doesNotContain("subglm task");
  }

  @Test
  void theManifestCommitterServesToo() throws IOException {
    List<String> expected = filesAfterFit(with());
    assertThat(
            filesAfterFit(
                with(
                    PathOutputCommitterFactory.COMMITTER_FACTORY_CLASS
                        + "=org.apache.hadoop.mapreduce.lib.output.committer.manifest.ManifestCommitterFactory")))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void noMoreTasksRunAtOnceThanAllowed(int limit) throws IOException {
    Configuration conf =
        with(
            "mapreduce.local.map.tasks.maximum=" + limit,
            "mapreduce.local.reduce.tasks.maximum=" + limit);
    AtomicInteger inside = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    atSetUp =
        () -> {
          most.accumulateAndGet(inside.incrementAndGet(), Math::max);
          LockSupport.parkNanos(20_000_000);
          inside.decrementAndGet();
        };
    filesAfterFit(conf);
    assertThat(most.get()).isBetween(1, limit);
  }

  @Test
  void oneFailedTaskFailsTheJob() {
    Configuration conf = with();
    AtomicInteger tasks = new AtomicInteger();
    atSetUp =
        () -> {
          if (tasks.incrementAndGet() == 2) {
            throw new IOException("the disk is full");
          }
        };
    assertThatThrownBy(() -> filesAfterFit(conf))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll("the pilot scan job", "failed", "the disk is full");
    assertThat(output.resolve("model.json")).doesNotExist();
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void anInterruptStopsTheTasksBeforeTheFitEnds() {
    Configuration conf = with();
    Thread driver = Thread.currentThread();
    AtomicInteger running = new AtomicInteger();
    atSetUp =
        () -> {
          if (running.incrementAndGet() == 1) {
            driver.interrupt();
          }
          try {
            new CountDownLatch(1).await();
          } catch (InterruptedException e) {
            throw new InterruptedIOException();
          } finally {
            running.decrementAndGet();
          }
        };
    assertThatThrownBy(() -> filesAfterFit(conf)).isInstanceOf(IOException.class);
    Thread.interrupted();
    assertThat(running).hasValue(0);
    assertThat(scratch).isEmptyDirectory();
  }
}
