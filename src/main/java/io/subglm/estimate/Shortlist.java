package io.subglm.estimate;

import io.subglm.sampling.Criterion;
import io.subglm.sampling.Draws;
import io.subglm.sampling.SamplingRule;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The rows that any of several rounds could draw, where the rounds share a seed and a pilot. A row
 * has the same draw in all of them, and the paper's methods use only the rows drawn. So one scan of
 * the table serves them all: each round gets from the shortlist exactly what the table would give.
 */
public final class Shortlist {
  /** A round that draws more than this share of the table would make the list too long to help. */
  private static final double LARGEST_SHARE = 0.1;

  private final Round first;
  private final RowTally tally;
  private final ScoredRows scored;
  private final Map<Criterion, SamplingRule> bounds = new EnumMap<>(Criterion.class);
  private final double[] probabilities = new double[RowBatch.CAPACITY];
  private final double[] largest = new double[RowBatch.CAPACITY];
  private final List<RowBatch> batches = new ArrayList<>();

  /** The rounds are first rounds from equal pilots, and {@link #canServe} each. */
  public Shortlist(List<Round> rounds) {
    first = rounds.get(0);
    tally = new RowTally(first.problem.options.maxBadRows);
    scored = new ScoredRows(first, tally);
    rounds.forEach(
        round -> bounds.merge(round.problem.options.criterion, round.rule, SamplingRule::covering));
  }

  public static boolean canServe(Round round) {
    return !round.problem.options.isAnchored()
        && round.blockRules == null
        && round.size <= LARGEST_SHARE * round.problem.rows;
  }

  public void accept(RowBatch batch) {
    int[] sourceRows = scored.read(batch);
    int size = scored.rows.size;
    Arrays.fill(largest, 0);
    // The table holds the scores of the first round's criterion already.
    Criterion scoredBy = first.problem.options.criterion;
    bounds.forEach(
        (criterion, rule) -> {
          if (criterion == scoredBy) {
            raiseTo(rule, size);
          }
        });
    bounds.forEach(
        (criterion, rule) -> {
          if (criterion != scoredBy) {
            rule.scorer().score(scored.rows, scored.terms, scored.scores);
            raiseTo(rule, size);
          }
        });
    Draws draws =
        new Draws(first.problem.options.seed, first.number, batch.origin().relativeName());
    for (int i = 0; i < size; i++) {
      if (draws.at(batch.positions[sourceRows[i]]) < largest[i]) {
        if (batches.isEmpty() || !batches.get(batches.size() - 1).canAppend(batch)) {
          batches.add(batch.emptyCopy());
        }
        batches.get(batches.size() - 1).append(batch, sourceRows[i]);
      }
    }
  }

  private void raiseTo(SamplingRule rule, int size) {
    rule.probabilities(scored.scores, scored.terms, size, probabilities);
    for (int i = 0; i < size; i++) {
      largest[i] = Math.max(largest[i], probabilities[i]);
    }
  }

  /** Draws one round's rows into the sink, and returns the sums that the table would give. */
  public ScanSums draw(Round round, Subsampler.Sink sink) {
    Subsampler subsampler = new Subsampler(round, sink);
    batches.forEach(subsampler::accept);
    ScanSums sums = new ScanSums(round);
    sums.kept = subsampler.finish().kept;
    sums.tally.combine(tally);
    return sums;
  }
}
