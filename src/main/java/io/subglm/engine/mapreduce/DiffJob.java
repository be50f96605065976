package io.subglm.engine.mapreduce;

import io.subglm.engine.workdir.OutputFolder;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.error.InputException;
import io.subglm.evaluate.drift.Limit;
import io.subglm.evaluate.drift.ModelDiff;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;

/** Runs {@code diff}, which reads no table, and writes its files if there is an --output. */
public final class DiffJob {
  private DiffJob() {}

  public static ModelDiff run(Configuration conf, Settings settings, Consumer<String> progress)
      throws IOException {
    List<String> names = settings.list(Option.MODEL);
    if (names.size() != 2) {
      throw new InputException("diff takes --model twice: the old model, and then the new one");
    }
    ModelDiff diff =
        new ModelDiff(
            names.get(0),
            SavedModels.load(conf, names.get(0)),
            names.get(1),
            SavedModels.load(conf, names.get(1)),
            new Limit(settings, Option.MAX_SHIFT));
    if (settings.has(Option.OUTPUT)) {
      try (ReportFolder report =
          new ReportFolder(
              new OutputFolder(conf, settings), settings, "a diff", ModelDiff.JSON, progress)) {
        report.publish(diff.page(), diff::writeJson);
      }
    }
    return diff;
  }
}
