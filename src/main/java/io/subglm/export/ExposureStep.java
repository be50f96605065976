package io.subglm.export;

import io.subglm.evaluate.sums.Cell;
import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.study.Grid;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The scan that puts each row on its lines of a tariff, and compares their price with the model's.
 */
final class ExposureStep implements Step<Exposures>, Scan {
  private static final long serialVersionUID = 1L;

  /** What a level other than the reference costs a base policy: more than any rare bands can. */
  private static final double OTHER_LEVEL = 1e7;

  /** The logarithm of the least double, and so the most that a band can cost. */
  private static final double EMPTY_BAND = 745;

  private final Portfolio portfolio;
  private final TariffLayout layout;

  /** By dimension and level or band. The base is the policy of least cost. */
  private final double[][] costs;

  /** By effect and line of its grid: what it adds to η. Empty where the tariff is exact. */
  private final List<double[]> prices = new ArrayList<>();

  private final List<TariffLayout.Grid> grids = new ArrayList<>();

  ExposureStep(Portfolio portfolio, TariffLayout layout) {
    this.portfolio = portfolio;
    this.layout = layout;
    costs = layout.dimensions.stream().map(this::costsOf).toArray(double[][]::new);
    for (RatingTerm effect : layout.banded().isEmpty() ? List.<RatingTerm>of() : layout.effects) {
      TariffLayout.Grid grid = layout.new Grid(effect.dimensions);
      grids.add(grid);
      prices.add(
          IntStream.range(0, grid.lines())
              .mapToDouble(line -> priceOf(effect, grid.policyOf(line, new int[costs.length])))
              .toArray());
    }
  }

  /** Bands are rounded, since their exposures depend on the splits in the last digits. */
  private double[] costsOf(RatingFactor one) {
    if (one.isFactor()) {
      return IntStream.range(0, one.levels.size())
          .mapToDouble(level -> level == 0 ? 0 : OTHER_LEVEL)
          .toArray();
    }
    return Arrays.stream(layout.bandsOf(one).exposures)
        .map(exposure -> Math.min(EMPTY_BAND, -Math.log((float) exposure)))
        .toArray();
  }

  private double priceOf(RatingTerm effect, int[] policy) {
    return layout.rowOf(effect, policy).entrySet().stream()
        .mapToDouble(x -> x.getValue() * portfolio.beta[x.getKey()])
        .sum();
  }

  @Override
  public Scan scan() {
    return this;
  }

  @Override
  public String name() {
    return "exposure";
  }

  @Override
  public List<Column> columns() {
    return portfolio.columns();
  }

  @Override
  public Gatherer<Outcome<Exposures>> conclusion() {
    return Gatherer.merging(Exposures.class, found -> Outcome.done(found.in(layout)));
  }

  @Override
  public Collector collector(Outbox outbox) {
    Task task = new Task();
    return Collector.of(task::accept, task.found);
  }

  /** One task's part of the scan. */
  private final class Task {
    private final Portfolio.Reader reader = portfolio.new Reader();
    private final Exposures found = new Exposures(layout, portfolio.absorbedLevels, reader.tally);
    private final ScoredRows rows = reader.rows;
    private final int[] policy = new int[found.base.length];
    private final double[] terms = new double[RowBatch.CAPACITY];

    void accept(RowBatch batch) {
      reader.read(batch);
      found.rowsRead = reader.chosen;
      if (!prices.isEmpty()) {
        reader.sumTerms(terms);
      }
      for (int i = 0; i < rows.size; i++) {
        double cost = 0;
        for (int d = 0; d < costs.length; d++) {
          policy[d] = place(d, i);
          cost += costs[d][policy[d]];
        }
        for (int f = 0; f < reader.absorbed[i].length; f++) {
          int level = reader.absorbed[i][f];
          policy[costs.length + f] = level;
          cost += level == 0 || f >= portfolio.absorbedFactors ? 0 : OTHER_LEVEL;
          if (level >= 0) {
            found.lines[layout.tables.size() + f][level] += rows.exposure[i];
          }
        }
        found.offerAsBase(policy, cost);
        for (int t = 0; t < layout.tables.size(); t++) {
          found.lines[t][layout.tables.get(t).lineOf(policy)] += rows.exposure[i];
        }
        double excess = -terms[i];
        for (int e = 0; e < prices.size(); e++) {
          excess += prices.get(e)[grids.get(e).lineOf(policy)];
        }
        double error = Math.abs(Math.expm1(excess));
        found.worstError = Math.max(found.worstError, error);
        rows.extra[i] = rows.exposure[i] * error;
        found.total.add(rows, i);
      }
    }

    /** The row's level or band. */
    private int place(int d, int row) {
      RatingFactor one = layout.dimensions.get(d);
      if (one.isFactor()) {
        return reader.levelOf(one, row);
      }
      double value = reader.valueOf(one, row);
      int band = layout.bandsOf(one).indexOf(value);
      Cell range = found.ranges[d][band];
      range.least = Math.min(range.least, value);
      range.most = Math.max(range.most, value);
      return band;
    }
  }
}
