package io.subglm.fit;

import io.subglm.design.frame.SmoothSurvey;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import java.util.List;

/** A scan of a few columns, for the smooths whose values the pilot's chunks cannot guess. */
final class SmoothSurveyStep implements Step<SmoothSurvey>, Scan {
  private static final long serialVersionUID = 1L;

  private final SmoothSurvey empty;

  SmoothSurveyStep(SmoothSurvey empty) {
    this.empty = empty;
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
  public boolean precedesRounds() {
    return true;
  }

  @Override
  public List<Column> columns() {
    return empty.columns();
  }

  @Override
  public Collector collector(Outbox outbox) {
    return empty.emptyCopy();
  }

  @Override
  public Gatherer<Outcome<SmoothSurvey>> conclusion() {
    return Gatherer.merging(SmoothSurvey.class, Outcome::done);
  }
}
