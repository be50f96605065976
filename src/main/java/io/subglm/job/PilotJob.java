package io.subglm.job;

import io.subglm.estimate.Pilot;
import io.subglm.estimate.Progress;
import io.subglm.io.Table;
import io.subglm.sampling.PilotCollector;
import io.subglm.sampling.PilotSample;
import io.subglm.table.Column;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.apache.hadoop.fs.Path;

/** Job 1. Mappers draw the pilot and count rows and levels; one reducer fits it. */
final class PilotJob {
  /** Written instead of a fit where the pilot must be drawn again: the plan for that. */
  private static final String WIDER_PLAN = SideFile.PLAN.name;

  private static final String WIDER = "-wider";

  private PilotJob() {}

  /** Leaves the first round's ROUND and PROGRESS in the stage that {@link #stageIn} names. */
  static void run(JobRunner runner, Table table) throws IOException {
    WorkFolder work = runner.work;
    List<Column> columns = work.read(work.plan(), SideFile.PLAN).frame.columns();
    Path output = work.stage("pilot");
    for (Path plan = work.plan(); work.holds(plan, SideFile.PLAN); output = output.suffix(WIDER)) {
      runner.scan(
          new Step("pilot", output, PilotReducer.class, 1).with(SideFile.PLAN, plan),
          table,
          columns,
          work.read(plan, SideFile.PLAN).pilot.filter(),
          PilotMapper.class);
      plan = output;
    }
  }

  /** The stage of the last try, which may not be done yet. */
  static Path stageIn(WorkFolder work) throws IOException {
    Path stage = work.stage("pilot");
    while (work.holds(stage, SideFile.PLAN)) {
      stage = stage.suffix(WIDER);
    }
    return stage;
  }

  /** Keeps the strata's candidates from one split. */
  public static final class PilotMapper extends ScanMapper {
    @Override
    Serializable scan(Context context, Parcels parcels) throws IOException, InterruptedException {
      FitPlan plan = SideFile.PLAN.load(context.getConfiguration());
      PilotCollector collector = new PilotCollector(plan.pilot, plan.options.maxBadRows);
      feed(context, collector::accept);
      PilotSample sample = collector.finish();
      count(context, sample.tally().read(), sample.usableRows());
      return sample;
    }
  }

  /** Merges the candidates, fits them and plans the first round. */
  public static final class PilotReducer extends ParcelReducer<String, Serializable> {
    @Override
    void gather(Context context) throws IOException, InterruptedException {
      FitPlan plan = SideFile.PLAN.load(context.getConfiguration());
      PilotSample sample =
          merged(
              context,
              new PilotCollector(plan.pilot, plan.options.maxBadRows).finish(),
              PilotSample.class);
      if (sample.fallsShort()) {
        context.write(WIDER_PLAN, plan.widened(sample.usableRows()));
        return;
      }
      Progress progress = Pilot.fit(plan.options, plan.frame, sample);
      context.write(SideFile.ROUND.name, progress.round);
      context.write(SideFile.PROGRESS.name, progress);
    }
  }
}
