package io.subglm.fit.absorb;

import io.subglm.fit.keyed.SumsParcel;
import io.subglm.fit.solve.LevelBlock;
import io.subglm.fit.solve.WorkingModel;
import io.subglm.linalg.Vectors;
import io.subglm.step.Gatherer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** All that one round has summed, laid out for the solver. */
final class LevelSums implements Gatherer<LevelSums> {
  final AbsorbedDesign layout;

  /** By the {@link AbsorbedDesign}'s place of a sum, and by level. */
  final double[][] ofLevels;

  /** The two levels of each pair, the earlier factor's first, and its Σ c by kind. */
  int[] first = new int[0];

  int[] second = new int[0];
  final double[][] ofPairs;
  int pairs;

  RowTotals totals;

  LevelSums(AbsorbedDesign layout) {
    this.layout = layout;
    ofLevels = new double[layout.width()][layout.levels()];
    ofPairs = new double[layout.kinds()][0];
    totals = new RowTotals(layout.problem);
  }

  @Override
  public void accept(Object block) {
    LevelScan.Share share = (LevelScan.Share) block;
    totals = share.totals;
    for (SumsParcel parcel : share.parcels) {
      parcel.forEach(parcel.table == LevelScan.LEVELS ? this::setLevel : this::addPair);
    }
  }

  @Override
  public LevelSums finish() {
    return this;
  }

  private void setLevel(long level, double[] sums) {
    for (int place = 0; place < sums.length; place++) {
      ofLevels[place][(int) level] = sums[place];
    }
  }

  private void addPair(long key, double[] sums) {
    if (pairs == first.length) {
      int room = 16 + pairs + pairs / 2;
      first = Arrays.copyOf(first, room);
      second = Arrays.copyOf(second, room);
      Arrays.setAll(ofPairs, kind -> Arrays.copyOf(ofPairs[kind], room));
    }
    first[pairs] = (int) (key >>> Integer.SIZE);
    second[pairs] = (int) key;
    for (int kind = 0; kind < sums.length; kind++) {
      ofPairs[kind][pairs] = sums[kind];
    }
    pairs++;
  }

  /** The working model of a fit whose effects are random. */
  WorkingModel workingModel(double[] point) {
    LevelBlock block =
        new LevelBlock(
            layout.randomTerm(),
            weights(AbsorbedDesign.EXPECTED),
            layout.problem.order(),
            (level, j) -> ofLevels[j][level]);
    return new WorkingModel(layout.problem.design, totals.sums, point, block, scores());
  }

  /** Adds the derivatives of λ Σ b² / 2 at these effects b to the levels' sums. */
  void penalise(double lambda, double[] effects) {
    Vectors.addTo(scores(), -lambda, effects, effects.length);
    for (int kind = 0; kind < layout.kinds(); kind++) {
      double[] weights = weights(kind);
      Arrays.setAll(weights, level -> weights[level] + lambda);
    }
  }

  /** The pairs that join a level of the one factor to a level of the other. */
  IntStream pairsOf(int earlier, int later) {
    return IntStream.range(0, pairs)
        .filter(pair -> layout.isIn(earlier, first[pair]) && layout.isIn(later, second[pair]));
  }

  /** Σ c over all rows. */
  double totalWeight() {
    return Arrays.stream(weights(AbsorbedDesign.EXPECTED), 0, layout.starts[1]).sum();
  }

  /** The number of a level's responses that are not y. */
  double otherThan(int y, int level) {
    return ofLevels[layout.otherThanAt(y)][level];
  }

  boolean hasRows(int level) {
    return otherThan(0, level) + otherThan(1, level) > 0;
  }

  double[] scores() {
    return ofLevels[layout.scoreAt()];
  }

  double[] weights(int kind) {
    return ofLevels[layout.weightAt(kind)];
  }
}
