package io.subglm.export;

import static java.util.Objects.requireNonNull;

import io.subglm.evaluate.sums.Cell;
import io.subglm.linalg.Vectors;
import io.subglm.step.Mergeable;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the rows say of a tariff: its exposures, its base policy and the error of its bands. */
public final class Exposures implements Mergeable<Exposures> {
  private static final long serialVersionUID = 1L;

  /** Its extra is the exposure times the relative error of the tariff against the model. */
  final Cell total = new Cell();

  /** By table and line. The absorbed factors' tables come after the layout's. */
  final double[][] lines;

  /** By dimension and band: the least and the greatest value. */
  final Cell[][] ranges;

  final RowTally tally;
  long rowsRead;
  double worstError;

  /**
   * The best policy so far for a base, and after it its absorbed levels. Before any row, the first
   * levels.
   */
  int[] base;

  private double baseCost = Double.POSITIVE_INFINITY;

  /** Only the conclusion adds it, so that no task sends it. */
  private @Nullable TariffLayout layout;

  Exposures(TariffLayout tables, int[] absorbedLevels, RowTally tally) {
    this.tally = tally;
    lines =
        IntStream.concat(
                tables.tables.stream().mapToInt(TariffLayout.Grid::lines),
                Arrays.stream(absorbedLevels))
            .mapToObj(double[]::new)
            .toArray(double[][]::new);
    ranges =
        tables.dimensions.stream()
            .map(
                one ->
                    Stream.generate(Cell::new)
                        .limit(one.isFactor() ? 0 : tables.bandsOf(one).count())
                        .toArray(Cell[]::new))
            .toArray(Cell[][]::new);
    base = new int[ranges.length + absorbedLevels.length];
  }

  /** For a tariff that reads no rows. */
  static Exposures unknown(TariffLayout tables, int[] absorbedLevels) {
    Exposures none = new Exposures(tables, absorbedLevels, new RowTally(0)).in(tables);
    none.total.exposure = Double.NaN;
    none.worstError = Double.NaN;
    Arrays.stream(none.lines).forEach(table -> Arrays.fill(table, Double.NaN));
    return none;
  }

  double meanError() {
    return total.extra / total.exposure;
  }

  Exposures in(TariffLayout tables) {
    layout = tables;
    return this;
  }

  TariffLayout layout() {
    return requireNonNull(layout);
  }

  /** Ties go to the lower levels, so that the base does not depend on the order of the rows. */
  void offerAsBase(int[] policy, double cost) {
    if (cost < baseCost || (cost == baseCost && Arrays.compare(policy, base) < 0)) {
      base = policy.clone();
      baseCost = cost;
    }
  }

  @Override
  public void combine(Exposures other) {
    total.add(other.total);
    tally.combine(other.tally);
    rowsRead += other.rowsRead;
    worstError = Math.max(worstError, other.worstError);
    offerAsBase(other.base, other.baseCost);
    for (int t = 0; t < lines.length; t++) {
      Vectors.addTo(lines[t], 1, other.lines[t], lines[t].length);
    }
    for (int d = 0; d < ranges.length; d++) {
      for (int band = 0; band < ranges[d].length; band++) {
        ranges[d][band].add(other.ranges[d][band]);
      }
    }
  }
}
