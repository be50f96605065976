package io.subglm.export;

import io.subglm.evaluate.sums.Bins;
import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Mergeable;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.io.Reader;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The first scan of a tariff that has numbers. It finds their bands. */
final class BandStep implements Step<Exposures>, Scan {
  private static final long serialVersionUID = 1L;
  private static final int BINS = 4096;

  private final Portfolio portfolio;
  private final List<RatingTerm> effects;
  private final List<RatingFactor> numbers;

  /** By the index of a number. A bin's extra is its exposure times the number. */
  private static final class Spreads implements Mergeable<Spreads> {
    private static final long serialVersionUID = 1L;

    private final Map<Integer, Bins> bins = new TreeMap<>();

    Bins of(int variable) {
      return bins.computeIfAbsent(variable, fresh -> new Bins(BINS));
    }

    @Override
    public void combine(Spreads other) {
      other.bins.forEach((variable, more) -> of(variable).combine(more));
    }
  }

  BandStep(Portfolio portfolio, List<RatingTerm> effects, List<RatingFactor> numbers) {
    this.portfolio = portfolio;
    this.effects = effects;
    this.numbers = numbers;
  }

  @Override
  public Scan scan() {
    return this;
  }

  @Override
  public String name() {
    return "bands";
  }

  @Override
  public List<Column> columns() {
    return portfolio.columns();
  }

  @Override
  public Collector collector(Outbox outbox) {
    Spreads found = new Spreads();
    Portfolio.Reader reader = portfolio.new Reader();
    return Collector.of(batch -> add(batch, reader, found), found);
  }

  private void add(RowBatch batch, Portfolio.Reader reader, Spreads found) {
    reader.read(batch);
    ScoredRows rows = reader.rows;
    for (RatingFactor number : numbers) {
      for (int i = 0; i < rows.size; i++) {
        rows.numbers[i] = reader.valueOf(number, i);
        rows.extra[i] = rows.exposure[i] * rows.numbers[i];
      }
      found.of(number.index).add(rows.numbers, rows);
    }
  }

  @Override
  public Gatherer<Outcome<Exposures>> conclusion() {
    return Gatherer.merging(
        Spreads.class,
        found -> {
          Map<Integer, Bands> bands = new TreeMap<>();
          numbers.forEach(
              number -> bands.put(number.index, new Bands(number, found.of(number.index))));
          return Outcome.goOn(new ExposureStep(portfolio, new TariffLayout(effects, bands)));
        });
  }
}
