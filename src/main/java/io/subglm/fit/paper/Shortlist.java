package io.subglm.fit.paper;

import static java.util.Objects.requireNonNull;

import io.subglm.fit.round.AnchoredRows;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.PoissonSubsampling;
import io.subglm.fit.round.Round;
import io.subglm.fit.round.ScanTotals;
import io.subglm.sampling.Draws;
import io.subglm.sampling.importance.Criterion;
import io.subglm.sampling.importance.SamplingRule;
import io.subglm.step.Outbox;
import io.subglm.step.Scan;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The rows that any of several rounds could draw, where the rounds share a seed and a pilot. A row
 * has the same draw in all of them, and the paper's algorithms use only the rows drawn. So one scan
 * of the table serves a whole study: each round gets from the list what the table would give.
 */
public final class Shortlist {
  /** A round that draws more than a tenth of the table would make the list too long to help. */
  private static final double LARGEST_SHARE = 0.1;

  private final Draw first;
  private final RowTally tally;
  private final AnchoredRows current;
  private final Map<Criterion, SamplingRule> bounds = new EnumMap<>(Criterion.class);
  private final double[] probabilities = new double[RowBatch.CAPACITY];
  private final double[] largest = new double[RowBatch.CAPACITY];
  private final List<RowBatch> batches = new ArrayList<>();

  /** The scans are first rounds from equal pilots, and {@link #canServe} each. */
  public Shortlist(List<Scan> scans) {
    first = ((Round) scans.get(0)).draw;
    tally = new RowTally(first.problem.options.maxBadRows);
    current = new AnchoredRows(first, tally);
    for (Scan scan : scans) {
      Draw draw = ((Round) scan).draw;
      bounds.merge(draw.problem.options.criterion, draw.rule, SamplingRule::covering);
    }
  }

  public static boolean canServe(Scan scan) {
    if (!(scan instanceof SecondStage) || scan instanceof BlockPilotsAlgorithm.OwnRules) {
      return false;
    }
    Draw draw = ((Round) scan).draw;
    return draw.size <= LARGEST_SHARE * draw.problem.rows;
  }

  public void accept(RowBatch batch) {
    int[] sourceRows = current.read(batch).sourceRows;
    Arrays.fill(largest, 0);
    // The importances are those of the first round's criterion already.
    Criterion measured = first.problem.options.criterion;
    raiseTo(requireNonNull(bounds.get(measured)));
    bounds.forEach(
        (criterion, rule) -> {
          if (criterion != measured) {
            rule.measure().measure(current.rows, current.derivatives, current.importances);
            raiseTo(rule);
          }
        });
    Draws draws = first.drawsFor(batch);
    for (int i = 0; i < current.rows.size; i++) {
      if (draws.at(batch.positions[sourceRows[i]]) < largest[i]) {
        if (batches.isEmpty() || !batches.get(batches.size() - 1).canAppend(batch)) {
          batches.add(batch.emptyCopy());
        }
        batches.get(batches.size() - 1).append(batch, sourceRows[i]);
      }
    }
  }

  private void raiseTo(SamplingRule rule) {
    rule.probabilities(current.importances, current.derivatives, current.rows.size, probabilities);
    for (int i = 0; i < current.rows.size; i++) {
      largest[i] = Math.max(largest[i], probabilities[i]);
    }
  }

  /** Draws one round's rows into the outbox, and returns the totals that the table would give. */
  public ScanTotals draw(Scan scan, Outbox outbox) {
    Round round = (Round) scan;
    PoissonSubsampling subsampling = round.collector(outbox);
    batches.forEach(subsampling::accept);
    return subsampling.finish().forTable(round.draw.problem, tally);
  }
}
