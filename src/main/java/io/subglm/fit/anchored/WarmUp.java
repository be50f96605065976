package io.subglm.fit.anchored;

import static java.util.Objects.requireNonNull;

import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.BlockFitter;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.SampleLimits;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.sketch.Sums;
import io.subglm.sampling.Chunks;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.sampling.importance.SamplingRule;
import io.subglm.step.Collector;
import io.subglm.step.Counted;
import io.subglm.step.Gatherer;
import io.subglm.step.Mergeable;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowFilter;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A light anchored round, as one job, whose estimate anchors the first real round. On chunks of the
 * table it is about as good as the exact fit to them. It decides only the cost of a fit.
 */
final class WarmUp implements Step<FitResult> {
  private static final long serialVersionUID = 1L;

  /** It keys the draws. The pilot has 0, and the rounds count from 1. */
  private static final int NUMBER = -1;

  private final Summing scan;
  private final Pilot pilot;

  private WarmUp(Draw draw, Chunks chunks, Pilot pilot) {
    scan = new Summing(draw, chunks);
    this.pilot = pilot;
  }

  /** One that draws about {@code size} rows of these chunks. */
  static WarmUp onChunks(Estimate from, int size, SamplingRule rule, Chunks chunks, Pilot pilot) {
    return new WarmUp(new Draw(from, NUMBER, size, 1, rule), chunks, pilot);
  }

  /** One that only sums. The pilot's rows stand for the remainder, so no row needs its leverage. */
  static WarmUp onAllRows(Estimate from, Pilot pilot) {
    return new WarmUp(new Draw(from, NUMBER, 0, 1, SamplingRule.keepingNone()), Chunks.ALL, pilot);
  }

  @Override
  public Scan scan() {
    return scan;
  }

  @Override
  public Gatherer<Outcome<FitResult>> conclusion() {
    return Gatherer.merging(Drawn.class, this::conclude);
  }

  /**
   * Rows with a late level are left out, since the next round keeps every one of them. Where all
   * rows show that it could not, the fit begins again at once.
   */
  private Outcome<FitResult> conclude(Drawn drawn) {
    int multiplicity = scan.chunks.multiplicity();
    Problem problem = scan.draw.problem;
    Sample sample = drawn.sample.scaled(multiplicity);
    if (scan.chunks.isAll()) {
      MissedByPilot seen = requireNonNull(drawn.sums.missed);
      if (CompletedProblem.of(problem, seen, drawn.rowsUsed()).isEmpty()) {
        return Outcome.goOn(pilot.redraw.knowing(seen.late.levels));
      }
      sample = sample.plus(pilot.sample.allSummed());
    }
    Sums model = drawn.sums.model.scaled(multiplicity);
    BlockFit fit =
        AnchoredRound.fit(
            BlockFitter.ofRemainder(
                    problem,
                    sample,
                    1,
                    scan.draw.anchor,
                    model,
                    drawn.sums.nullModel.scaled(multiplicity))
                .fromOneIn(multiplicity),
            model,
            1);
    Estimate estimate = fit.alone(problem).cautious(multiplicity * drawn.rowsUsed());
    return Outcome.goOn(new NextRound(estimate, pilot, scan.chunks).afterWarmUp(scan.chunks));
  }

  private static final class Summing implements Scan {
    private static final long serialVersionUID = 1L;

    final Draw draw;
    final Chunks chunks;

    Summing(Draw draw, Chunks chunks) {
      this.draw = draw;
      this.chunks = chunks;
    }

    @Override
    public String name() {
      return "warm-up";
    }

    @Override
    public boolean precedesRounds() {
      return true;
    }

    @Override
    public List<Column> columns() {
      return draw.problem.design.frame().columns();
    }

    @Override
    public @Nullable RowFilter filter() {
      return chunks.isAll() ? null : chunks;
    }

    @Override
    public Collector collector(Outbox outbox) {
      Drawn drawn = new Drawn(draw);
      Collector subsampling = new AnchoredSubsampling(draw, drawn.sums, drawn::keep);
      return chunks.before(
          new Collector() {
            @Override
            public void accept(RowBatch batch) {
              subsampling.accept(batch);
            }

            @Override
            public Drawn finish() {
              subsampling.finish();
              return drawn;
            }
          });
    }
  }

  /** A task's sums and rows, which are few enough to travel together. */
  private static final class Drawn implements Mergeable<Drawn>, Counted {
    private static final long serialVersionUID = 1L;

    final AnchoredSums sums;
    final Sample sample = new Sample();
    private final int limit;

    Drawn(Draw draw) {
      sums = new AnchoredSums(draw, true);
      limit = SampleLimits.mostHeld(draw.size);
    }

    void keep(int unusedBlock, Serializable rows) {
      sample.addAll((SampleBatch) rows, limit);
    }

    @Override
    public void combine(Drawn other) {
      sums.combine(other.sums);
      sample.addAll(other.sample, limit);
    }

    @Override
    public long rowsRead() {
      return sums.rowsRead();
    }

    @Override
    public long rowsUsed() {
      return sums.rowsUsed();
    }

    @Override
    public long rowsSampled() {
      return sums.rowsSampled();
    }
  }
}
