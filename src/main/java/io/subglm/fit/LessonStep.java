package io.subglm.fit;

import io.subglm.design.frame.Lesson;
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
public final class LessonStep implements Step<ModelFrame>, Scan {
  private static final long serialVersionUID = 1L;

  private final ModelFrame frame;

  private LessonStep(ModelFrame frame) {
    this.frame = frame;
  }

  /** The lessons of a frame, if it has any, with the frame that has learnt them as the result. */
  public static Outcome<ModelFrame> teach(ModelFrame frame) {
    return frame.lesson().isPresent() ? Outcome.goOn(new LessonStep(frame)) : Outcome.done(frame);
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
    return frame.lesson().orElseThrow().columns();
  }

  @Override
  public Collector collector(Outbox outbox) {
    Lesson lesson = frame.lesson().orElseThrow();
    return Collector.of(lesson::accept, lesson);
  }

  @Override
  public Gatherer<Outcome<ModelFrame>> conclusion() {
    return Gatherer.merging(Lesson.class, lesson -> teach(frame.after(lesson)));
  }
}
