package io.subglm.engine.mapreduce;

import io.subglm.engine.job.JobSpec;
import io.subglm.engine.job.ParcelReducer;
import io.subglm.engine.job.ScanMapper;
import io.subglm.engine.runtime.SideFile;
import io.subglm.engine.workdir.WorkFolder;
import io.subglm.step.Metered;
import io.subglm.step.Outcome;
import io.subglm.step.Step;
import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Draws a step's conclusion, and writes the next step or else the result. */
public final class ConcludingReducer extends ParcelReducer<String, Serializable> {
  @SuppressWarnings("unchecked") // A class literal cannot name a type argument.
  static final SideFile<Step<?>> STEP =
      new SideFile<>("step", (Class<Step<?>>) (Class<?>) Step.class);

  /** The job in which this reducer concludes the step that {@code stage} holds. */
  static JobSpec job(String name, WorkFolder work, Path stage, Path output) {
    return new JobSpec(name, output, ConcludingReducer.class, 1)
        .with(STEP, stage)
        .with(ResultWriter.FILE, work.plan());
  }

  /** The files of a stage from which this step is to be taken. */
  static Map<String, Serializable> filesOf(Step<?> step) {
    return Map.of(STEP.name, step, ScanMapper.SCAN.name, step.scan());
  }

  private static Map<String, ? extends Serializable> filesOf(
      ResultWriter writer, Metered.Result<?> result) throws IOException {
    writer.noteReads(result);
    return writer.filesOf(result.value);
  }

  @Override
  protected void gather(Context context) throws IOException, InterruptedException {
    Configuration conf = context.getConfiguration();
    // No variable holds the step, so that its pilot can go before the result is laid out.
    Outcome<?> outcome = unpack(context, STEP.load(conf).conclusion());
    Map<String, ? extends Serializable> files =
        outcome.next().isPresent()
            ? filesOf(outcome.next().get())
            : filesOf(ResultWriter.FILE.load(conf), (Metered.Result<?>) outcome.result());
    for (Map.Entry<String, ? extends Serializable> file : files.entrySet()) {
      context.write(file.getKey(), file.getValue());
    }
  }
}
