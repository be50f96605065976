package io.subglm.job;

import io.subglm.estimate.CapCollector;
import io.subglm.estimate.Round;
import io.subglm.io.Table;
import io.subglm.sampling.ScoreTail;
import java.io.IOException;
import java.io.Serializable;
import org.apache.hadoop.fs.Path;

/** The further scan of {@code --cap exact}, which finds Theorem 3's threshold over all rows. */
final class CapJob {
  private CapJob() {}

  /** Leaves the ROUND with its cap in {@code output}. */
  static void run(JobRunner runner, Table table, Round round, Path roundFolder, Path output)
      throws IOException {
    runner.scan(
        new Step("cap " + round.number, output, CapReducer.class, 1)
            .with(SideFile.ROUND, roundFolder),
        table,
        round.problem.design.frame().columns(),
        CapMapper.class);
  }

  /** Keeps one split's largest scores. */
  public static final class CapMapper extends ScanMapper {
    @Override
    Serializable scan(Context context, Parcels parcels) throws IOException, InterruptedException {
      CapCollector collector = new CapCollector(SideFile.ROUND.load(context.getConfiguration()));
      feed(context, collector::accept);
      return collector.finish();
    }
  }

  /** Works out the threshold. */
  public static final class CapReducer extends ParcelReducer<String, Serializable> {
    @Override
    void gather(Context context) throws IOException, InterruptedException {
      Round round = SideFile.ROUND.load(context.getConfiguration());
      round.rule.useExactCap(
          merged(context, new ScoreTail(round.size), ScoreTail.class).threshold());
      context.write(SideFile.ROUND.name, round);
    }
  }
}
