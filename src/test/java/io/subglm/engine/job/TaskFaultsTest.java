package io.subglm.engine.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.subglm.engine.runtime.LocalRunner;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.TaskType;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What YARN and the driver learn from a task. */
class TaskFaultsTest {
  private final Configuration conf = LocalRunner.tuned(new Configuration());

  @BeforeEach
  void nameTheFolder(@TempDir Path folder) {
    conf.set(TaskFaults.FOLDER, folder.toString());
  }

  private void fail(int task, int attempt, String message) {
    TaskAttemptID id = new TaskAttemptID("test", 1, TaskType.MAP, task, attempt);
    assertThatIOException()
        .isThrownBy(
            () ->
                TaskFaults.guard(
                    new TaskAttemptContextImpl(conf, id),
                    () -> {
                      throw new IOException(message);
                    }));
  }

  @Test
  void neitherARetryNorAnotherTasksPassingFaultHidesTheCause() throws IOException {
    fail(0, 0, "a passing fault");
    fail(3, 0, "the cause");
    fail(3, 1, "its consequence");
    fail(3, 2, "its consequence");

    assertThat(new TaskFaults(conf).systemFault())
        .hasValue(
            "java.io.IOException: the cause\nand on a retry: java.io.IOException: its consequence");
  }

  @Test
  void silentTaskReportsProgressWithinAShortTimeout() throws Exception {
    conf.setLong(MRJobConfig.TASK_TIMEOUT, 40);
    CountDownLatch signs = new CountDownLatch(10);
    TaskAttemptContextImpl context =
        new TaskAttemptContextImpl(conf, new TaskAttemptID("test", 1, TaskType.MAP, 0, 0)) {
          @Override
          public void progress() {
            signs.countDown();
          }
        };

    // At the usual period, ten signs would take 100 seconds.
    TaskFaults.guard(context, () -> assertThat(signs.await(60, TimeUnit.SECONDS)).isTrue());
  }
}
