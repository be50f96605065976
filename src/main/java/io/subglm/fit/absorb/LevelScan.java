package io.subglm.fit.absorb;

import io.subglm.design.encode.DesignBatch;
import io.subglm.fit.keyed.KeyedSums;
import io.subglm.fit.keyed.Shuffle;
import io.subglm.fit.keyed.SumsParcel;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.LikelihoodSums;
import io.subglm.fit.sketch.Sums;
import io.subglm.step.Blocks;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Scan;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One round's read: sums for each level, and Σ c for each pair of levels that meet in a row. */
final class LevelScan implements Scan, Blocks {
  private static final long serialVersionUID = 1L;

  static final int LEVELS = 0;
  static final int PAIRS = 1;

  /**
   * A block's share of the {@link Capacity}. Its result, a fifth of that, is sent as one parcel.
   */
  private static final long BLOCK_BYTES = 128L << 20;

  private static final int MOST_BLOCKS = 64;

  private final AbsorbedDesign layout;
  private final double[] point;
  private final double @Nullable [] step;
  private final int round;

  /** {@code step} is the one that has led to the point, where its moves are to be followed. */
  LevelScan(AbsorbedDesign layout, double[] point, double @Nullable [] step, int round) {
    this.layout = layout;
    this.point = point;
    this.step = step;
    this.round = round;
  }

  @Override
  public String name() {
    return "effects " + round;
  }

  @Override
  public String conclusionName() {
    return "solve " + round;
  }

  @Override
  public List<Column> columns() {
    return layout.problem.design.frame().columns();
  }

  @Override
  public Optional<Blocks> blocks() {
    return Optional.of(this);
  }

  @Override
  public int count() {
    if (layout.problem.options.blocks != FitOptions.CHOSEN) {
      return layout.problem.options.blocks;
    }
    long pairs = 0;
    int[] starts = layout.starts;
    for (int f = 1; f < layout.factors(); f++) {
      pairs += Math.min(f * layout.problem.rows, (long) starts[f] * (starts[f + 1] - starts[f]));
    }
    return (int)
        Math.min(
            MOST_BLOCKS, 1 + Capacity.bytes(layout.levels(), layout.width(), pairs) / BLOCK_BYTES);
  }

  @Override
  public Collector collector(Outbox outbox) {
    return new Task(outbox);
  }

  @Override
  public Gatherer<Share> worker() {
    return new Worker();
  }

  private final class Task implements Collector {
    private final Problem problem = layout.problem;
    private final RowTotals totals = new RowTotals(problem);
    private final LikelihoodSums.Adder likelihood = totals.likelihoodAdder();
    private final EffectRows current =
        new EffectRows(
            layout, point, totals.tally, problem.options.isPenalised() ? totals.moments : null);
    private final double[][][][] weights = {
      current.derivatives.informations, current.derivatives.curvatures
    };

    private final double[][] otherThan = new double[2][RowBatch.CAPACITY];
    private final int[] entries = new int[RowBatch.CAPACITY];
    private final Shuffle shuffle;

    Task(Outbox outbox) {
      shuffle = new Shuffle(outbox, count(), layout.width(), layout.kinds());
    }

    @Override
    public void accept(RowBatch batch) {
      DesignBatch rows = current.read(batch);
      if (rows.size == 0) {
        return;
      }
      totals.sums.accept(rows, current.derivatives, Set.of(Sums.Part.INFORMATION));
      likelihood.accept(rows, current.reader.rows());
      if (step != null) {
        current.follow(step, totals.movement);
      }
      for (int i = 0; i < rows.size; i++) {
        otherThan[0][i] = rows.response[i] != 0 ? 1 : 0;
        otherThan[1][i] = rows.response[i] != 1 ? 1 : 0;
      }
      for (int f = 0; f < layout.factors(); f++) {
        addLevels(rows, current.levels[f]);
        for (int earlier = 0; earlier < f; earlier++) {
          addPairs(rows.size, current.levels[earlier], current.levels[f]);
        }
      }
      shuffle.endBatch();
    }

    private void addLevels(DesignBatch rows, int[] levels) {
      KeyedSums table = shuffle.table(LEVELS);
      for (int i = 0; i < rows.size; i++) {
        entries[i] = table.entryOf(levels[i]);
      }
      for (int kind = 0; kind < layout.kinds(); kind++) {
        table.addRows(entries, layout.columnsAt(kind), rows, weights[kind][0][0]);
        table.addValues(entries, layout.weightAt(kind), weights[kind][0][0], rows.size);
        for (int k = 1; k < weights[kind].length; k++) {
          table.addValues(
              entries, layout.columnsAt(kind) + rows.order + k - 1, weights[kind][k][0], rows.size);
        }
      }
      table.addValues(entries, layout.scoreAt(), current.derivatives.score, rows.size);
      table.addValues(entries, layout.otherThanAt(0), otherThan[0], rows.size);
      table.addValues(entries, layout.otherThanAt(1), otherThan[1], rows.size);
    }

    private void addPairs(int size, int[] first, int[] second) {
      KeyedSums table = shuffle.table(PAIRS);
      for (int i = 0; i < size; i++) {
        entries[i] = table.entryOf((long) first[i] << Integer.SIZE | second[i]);
      }
      for (int kind = 0; kind < layout.kinds(); kind++) {
        table.addValues(entries, kind, weights[kind][0][0], size);
      }
    }

    @Override
    public RowTotals finish() {
      shuffle.flush();
      return totals;
    }
  }

  /** One block's levels and pairs, with the totals of all rows. */
  static final class Share implements Serializable {
    private static final long serialVersionUID = 1L;

    final RowTotals totals;
    final List<SumsParcel> parcels = new ArrayList<>();

    Share(Problem problem) {
      totals = new RowTotals(problem);
    }
  }

  private final class Worker implements Gatherer<Share> {
    private final Share share = new Share(layout.problem);
    private final KeyedSums[] tables = {
      new KeyedSums(layout.width()), new KeyedSums(layout.kinds())
    };

    @Override
    public void accept(Object parcel) {
      if (parcel instanceof SumsParcel) {
        tables[((SumsParcel) parcel).table].add((SumsParcel) parcel);
        Capacity.check(layout.levels(), layout.width(), (long) tables[PAIRS].size() * count());
      } else {
        share.totals.combine((RowTotals) parcel);
      }
    }

    @Override
    public Share finish() {
      for (int t = 0; t < tables.length; t++) {
        tables[t].deal(t, 1, 0, (parcel, only) -> share.parcels.add(parcel));
      }
      return share;
    }
  }
}
