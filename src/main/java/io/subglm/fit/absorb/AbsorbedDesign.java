package io.subglm.fit.absorb;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.PenalisedTerm;
import io.subglm.design.frame.Exclusion;
import io.subglm.design.frame.LevelKeys;
import io.subglm.design.frame.ModelFrame;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.fit.keyed.KeyIndex;
import io.subglm.fit.problem.Problem;
import io.subglm.settings.Option;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The columns, rows and levels of a fit with absorbed effects. Levels are numbered through all
 * factors. A level's sums are, for each kind of weight c, Σ c x and Σ c, and then Σ u and two
 * counts.
 */
final class AbsorbedDesign implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The kinds of weight. The second is summed only where it differs from the first. */
  static final int EXPECTED = 0;

  static final int OBSERVED = 1;

  /** Separation takes about 20 rounds to show, so the usual default of --max-rounds is too low. */
  private static final int MAX_ROUNDS = 40;

  final Problem problem;
  final Centres centres;
  final KeyIndex index;

  /** The number of each factor's first level, and then the number of levels. */
  final int[] starts;

  AbsorbedDesign(Problem problem, Centres centres, KeyIndex index, int[] starts) {
    this.problem = problem;
    this.centres = centres;
    this.index = index;
    this.starts = starts;
  }

  AbsorbedDesign with(Centres others) {
    return new AbsorbedDesign(problem, others, index, starts);
  }

  /** A point or a step has β, and then an effect for each level. */
  double[] betaOf(double[] point) {
    return Arrays.copyOf(point, problem.order());
  }

  double[] effectsOf(double[] point) {
    return Arrays.copyOfRange(point, problem.order(), point.length);
  }

  /** Whether the effects are one factor's random ones, and not absorbed. */
  boolean isRandom() {
    return problem.design.frame().absorbed().isEmpty();
  }

  /** Those random effects, which follow β in a point. */
  PenalisedTerm randomTerm() {
    ModelFrame frame = problem.design.frame();
    return PenalisedTerm.ofRandom(
        frame.random().get(frame.keyedGroupings()[0]),
        ModelFrame.ABSENT,
        problem.order(),
        levels());
  }

  /** The part of a point that a penalty sees. */
  double[] penalisedPartOf(double[] point) {
    return isRandom() ? point : betaOf(point);
  }

  int maxRounds() {
    return problem.options.settings.has(Option.MAX_ROUNDS) ? problem.options.maxRounds : MAX_ROUNDS;
  }

  int factors() {
    return starts.length - 1;
  }

  int levels() {
    return index.size();
  }

  IntStream levelsOf(int factor) {
    return IntStream.range(starts[factor], starts[factor + 1]);
  }

  boolean isIn(int factor, int level) {
    return level >= starts[factor] && level < starts[factor + 1];
  }

  int kinds() {
    return problem.options.glm.isCanonical() ? 1 : 2;
  }

  int columnsAt(int kind) {
    return kind * (problem.order() + 1);
  }

  int weightAt(int kind) {
    return columnsAt(kind) + problem.order();
  }

  int scoreAt() {
    return columnsAt(kinds());
  }

  /** Where the count of responses other than y stands, for y = 0 and y = 1. */
  int otherThanAt(int y) {
    return scoreAt() + 1 + y;
  }

  int width() {
    return scoreAt() + 3;
  }

  AbsorbedDesign without(Exclusion rows) {
    Design design =
        new Design(problem.design.frame().without(rows), problem.design.levels(), problem.rows);
    return new AbsorbedDesign(
        new Problem(
            problem.options, design, problem.preconditioner, problem.rows, problem.typicalMean),
        centres,
        index,
        starts);
  }

  /**
   * Without the levels whose responses are all the same unreachable one, if there are any. Random
   * effects stay finite there.
   */
  Optional<AbsorbedDesign> withoutOneSided(
      IntToDoubleFunction notZero, IntToDoubleFunction notOne) {
    boolean zero = problem.options.glm.isUnreachable(0);
    boolean one = problem.options.glm.isUnreachable(1);
    DroppedLevels dropped = new DroppedLevels(factors());
    for (int level = 0; level < levels() && !isRandom(); level++) {
      boolean allZero = notZero.applyAsDouble(level) == 0;
      boolean allOne = notOne.applyAsDouble(level) == 0;
      if (allZero != allOne && (allZero ? zero : one)) {
        dropped.keys.add(index.key(level));
      }
    }
    return dropped.keys.size() > 0 ? Optional.of(without(dropped)) : Optional.empty();
  }

  private static final class DroppedLevels implements Exclusion {
    private static final long serialVersionUID = 1L;

    final KeyIndex keys = new KeyIndex();
    private final int factors;

    DroppedLevels(int factors) {
      this.factors = factors;
    }

    @Override
    public Finder finder() {
      return (batch, levels) -> row -> holds(levels, row);
    }

    private boolean holds(LevelKeys levels, int row) {
      for (int f = 0; f < factors; f++) {
        if (keys.find(AbsorbedEffects.keyOf(f, levels.keys(f)[row])) != KeyIndex.ABSENT) {
          return true;
        }
      }
      return false;
    }
  }
}
