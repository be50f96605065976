package io.subglm.fit.round;

import io.subglm.sampling.importance.ImportanceTail;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.List;

/** The further scan of {@code --cap exact}, which finds Theorem 3's threshold M over all rows. */
final class ExactCapStep implements Step<FitResult> {
  private static final long serialVersionUID = 1L;

  private final RoundStep next;

  ExactCapStep(RoundStep next) {
    this.next = next;
  }

  @Override
  public Scan scan() {
    return new TailScan(next.round.draw);
  }

  @Override
  public Gatherer<Outcome<FitResult>> conclusion() {
    return Gatherer.merging(
        ImportanceTail.class,
        tail -> {
          next.round.draw.rule.useExactCap(tail.threshold());
          return Outcome.goOn(next);
        });
  }

  /** Keeps the largest importances. */
  private static final class TailScan implements Scan {
    private static final long serialVersionUID = 1L;

    private final Draw draw;

    TailScan(Draw draw) {
      this.draw = draw;
    }

    @Override
    public String name() {
      return "cap " + draw.number;
    }

    @Override
    public List<Column> columns() {
      return draw.problem.design.frame().columns();
    }

    @Override
    public Collector collector(Outbox outbox) {
      AnchoredRows current = new AnchoredRows(draw, new RowTally(draw.problem.options.maxBadRows));
      ImportanceTail tail = new ImportanceTail(draw.size);
      return Collector.of(
          batch ->
              Arrays.stream(current.importances.criterion, 0, current.read(batch).size)
                  .forEach(tail::accept),
          tail);
    }
  }
}
