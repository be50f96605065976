package io.subglm.engine.mapreduce;

import io.subglm.engine.job.JobRunner;
import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.runtime.ScratchFolder;
import io.subglm.engine.runtime.SideFile;
import io.subglm.engine.workdir.WorkFolder;
import io.subglm.io.Table;
import io.subglm.settings.Settings;
import io.subglm.step.Outcome;
import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Runs steps whose result is an object for the driver. Nothing is left behind to resume from. */
public final class OneOff {
  private static final String RESULT = "result";

  private final Configuration conf;
  private final Settings settings;
  private final Table table;
  private final Consumer<String> progress;

  public OneOff(Configuration given, Settings settings, Table table, Consumer<String> progress) {
    conf = LocalRunner.tuned(given);
    this.settings = settings;
    this.table = table;
    this.progress = progress;
  }

  /** Takes the steps that are due, and returns their result. */
  public <R extends Serializable> R finish(Outcome<R> start, Class<R> type) throws IOException {
    if (start.next().isEmpty()) {
      return start.result();
    }
    try (ScratchFolder scratch = new ScratchFolder(conf, "scan");
        WorkFolder work = new WorkFolder(conf, scratch.path, progress)) {
      Stages.begin(work, start.next().get(), Serialising.INSTANCE, Map.of());
      Path stage =
          new Stages(new JobRunner(conf, settings, work, progress), table, Stages.Action::run)
              .finish();
      return work.read(stage, new SideFile<>(RESULT, type));
    }
  }

  private enum Serialising implements ResultWriter {
    INSTANCE;

    @Override
    public Map<String, Serializable> filesOf(Object result) {
      return Map.of(RESULT, (Serializable) result);
    }
  }
}
