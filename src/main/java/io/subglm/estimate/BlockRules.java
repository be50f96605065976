package io.subglm.estimate;

import io.subglm.design.encode.DesignBatch;
import io.subglm.sampling.BatchDerivatives;
import io.subglm.sampling.Draws;
import io.subglm.sampling.SamplingRule;
import io.subglm.sampling.Scorer;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** For {@link Algorithm#BLOCK_PILOTS}: each block's own β0, and the rule that goes with it. */
final class BlockRules implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<double[]> anchors = new ArrayList<>();
  private final List<SamplingRule> rules = new ArrayList<>();

  void add(double[] anchor, SamplingRule rule) {
    anchors.add(anchor);
    rules.add(rule);
  }

  /** A row's block follows from its draw in the pilot, so both stages agree on it. */
  static int blockOf(double pilotDraw, int blocks) {
    return (int) (Draws.again(pilotDraw, 3) * blocks);
  }

  /** One task's use of the rules. */
  final class Scan {
    /** The block of each of the latest rows. */
    final int[] blocks = new int[RowBatch.CAPACITY];

    private final long seed;
    private final DesignBatch own;
    private final BatchDerivatives terms;
    private final double[][] scores = Scorer.newTable();
    private final int[] members = new int[RowBatch.CAPACITY];
    private final double[] ownProbabilities = new double[RowBatch.CAPACITY];

    Scan(Problem problem) {
      seed = problem.options.seed;
      own = problem.design.newBatch();
      terms = problem.newTerms();
    }

    /** Writes each row's probability under the rule of its block. */
    void probabilities(RowBatch batch, int[] sourceRows, DesignBatch rows, double[] result) {
      Draws pilotDraws = new Draws(seed, 0, batch.origin().relativeName());
      for (int i = 0; i < rows.size; i++) {
        blocks[i] = blockOf(pilotDraws.at(batch.positions[sourceRows[i]]), rules.size());
      }
      for (int block = 0; block < rules.size(); block++) {
        own.size = 0;
        for (int i = 0; i < rows.size; i++) {
          if (blocks[i] == block) {
            members[own.size] = i;
            own.append(rows, i);
          }
        }
        terms.evaluate(own, anchors.get(block));
        rules.get(block).scorer().score(own, terms, scores);
        rules.get(block).probabilities(scores, terms, own.size, ownProbabilities);
        for (int k = 0; k < own.size; k++) {
          result[members[k]] = ownProbabilities[k];
        }
      }
    }
  }
}
