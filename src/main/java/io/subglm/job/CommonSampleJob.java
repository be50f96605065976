package io.subglm.job;

import io.subglm.io.Table;
import io.subglm.sampling.CommonSample;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** The one scan of {@code compare}, which draws a pilot that all its models share. */
public final class CommonSampleJob {
  private CommonSampleJob() {}

  /** Returns {@code empty} with the table's rows offered to it, and leaves no file behind. */
  public static CommonSample run(
      Configuration given,
      Settings settings,
      Table table,
      CommonSample empty,
      Consumer<String> progress)
      throws IOException {
    Configuration conf = LocalRunner.tuned(given);
    try (ScratchFolder scratch = new ScratchFolder(conf, "compare");
        WorkFolder work = new WorkFolder(conf, scratch.path, progress)) {
      Path drawn = work.stage("pilot");
      work.write(work.plan(), SideFile.COMMON_SAMPLE, empty);
      new JobRunner(conf, settings, work, progress)
          .scan(
              new Step("pilot", drawn, SampleReducer.class, 1)
                  .with(SideFile.COMMON_SAMPLE, work.plan()),
              table,
              empty.columns(),
              SampleMapper.class);
      return work.read(drawn, SideFile.COMMON_SAMPLE);
    }
  }

  /** Keeps one split's candidates. */
  public static final class SampleMapper extends ScanMapper {
    @Override
    Serializable scan(Context context, Parcels parcels) throws IOException, InterruptedException {
      CommonSample sample = SideFile.COMMON_SAMPLE.load(context.getConfiguration());
      feed(context, sample.collector());
      count(context, sample.tally(0).read(), sample.usableRows());
      return sample;
    }
  }

  /** Merges the candidates. */
  public static final class SampleReducer extends ParcelReducer<String, Serializable> {
    @Override
    void gather(Context context) throws IOException, InterruptedException {
      CommonSample sample = SideFile.COMMON_SAMPLE.load(context.getConfiguration());
      context.write(SideFile.COMMON_SAMPLE.name, merged(context, sample, CommonSample.class));
    }
  }
}
