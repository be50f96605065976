package io.subglm.fit;

import io.subglm.design.frame.ColumnSurvey;
import io.subglm.design.frame.ModelFrame;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import java.util.List;

/** A scan for what the formula takes from whole columns: knots, moments and ranges. */
public final class ColumnSurveyStep implements Step<ModelFrame>, Scan {
  private static final long serialVersionUID = 1L;

  private final ModelFrame frame;

  private ColumnSurveyStep(ModelFrame frame) {
    this.frame = frame;
  }

  /** The surveys of a frame, if it has any, with the frame that has learnt them as the result. */
  public static Outcome<ModelFrame> of(ModelFrame frame) {
    return frame.survey().isPresent()
        ? Outcome.goOn(new ColumnSurveyStep(frame))
        : Outcome.done(frame);
  }

  @Override
  public Scan scan() {
    return this;
  }

  @Override
  public String name() {
    return "survey";
  }

  @Override
  public List<Column> columns() {
    return frame.survey().orElseThrow().columns();
  }

  @Override
  public Collector collector(Outbox outbox) {
    return frame.survey().orElseThrow();
  }

  @Override
  public Gatherer<Outcome<ModelFrame>> conclusion() {
    return Gatherer.merging(ColumnSurvey.class, survey -> of(frame.after(survey)));
  }
}
