package io.subglm.formula.learn;

import io.subglm.step.Mergeable;
import java.util.Optional;

/** A summary of a column in bounded memory, which does not depend on how the rows were split. */
public interface Statistic extends Mergeable<Statistic> {
  /**
   * Takes in the first {@code count} values, which are finite, each {@code times[i]} times and at
   * least once.
   */
  void accept(double[] values, long[] times, int count);

  /** The same statistic, without values. */
  Statistic emptyCopy();

  /** The values taken in. */
  long count();

  /** After a scan: an empty statistic for one more scan, where this one cannot give the result. */
  default Optional<Statistic> refinement() {
    return Optional.empty();
  }

  /** After the last scan, of at least one value: the numbers that the class describes. */
  double[] result();
}
