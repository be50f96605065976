package io.subglm.fit;

import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.family.Glm;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.sampling.pilot.FoundLevels;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.List;

/**
 * A read of all rows for their levels and their smooths' values, where the pilot's chunks leave
 * those in doubt.
 */
final class LevelSurveyStep implements Step<FitResult> {
  private static final long serialVersionUID = 1L;

  private final Survey survey;
  private final Pilot.Redraw redraw;

  LevelSurveyStep(ModelFrame frame, Glm glm, Pilot.Redraw redraw) {
    survey = new Survey(frame, glm);
    this.redraw = redraw;
  }

  @Override
  public Scan scan() {
    return survey;
  }

  @Override
  public Gatherer<Outcome<FitResult>> conclusion() {
    return Gatherer.merging(FoundLevels.class, found -> Outcome.goOn(redraw.knowing(found)));
  }

  private static final class Survey implements Scan {
    private static final long serialVersionUID = 1L;

    private final ModelFrame frame;
    private final Glm glm;

    Survey(ModelFrame frame, Glm glm) {
      this.frame = frame;
      this.glm = glm;
    }

    @Override
    public String name() {
      return "survey";
    }

    @Override
    public boolean precedesRounds() {
      return true;
    }

    @Override
    public List<Column> columns() {
      return frame.columns();
    }

    @Override
    public Collector collector(Outbox outbox) {
      // Malformed rows are left for the round to name.
      FrameReader reader = FrameReader.discovering(frame, glm, new RowTally(RowTally.NO_LIMIT));
      return new Collector() {
        @Override
        public void accept(RowBatch batch) {
          reader.read(batch);
        }

        @Override
        public FoundLevels finish() {
          FoundLevels found = new FoundLevels(frame);
          found.addAll(reader);
          return found;
        }
      };
    }
  }
}
