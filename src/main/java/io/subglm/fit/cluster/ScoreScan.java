package io.subglm.fit.cluster;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Predictors;
import io.subglm.design.frame.LevelKeys;
import io.subglm.fit.keyed.KeyedSums;
import io.subglm.fit.keyed.Shuffle;
import io.subglm.fit.keyed.SpillingSums;
import io.subglm.fit.keyed.SumsParcel;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.EvaluatedRows;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.step.Blocks;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Scan;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Sums the scores s = Σ u x of each cluster, and the information of all rows. Two ways of
 * clustering give three tables of sums: one for each, and one for their combination.
 */
final class ScoreScan implements Scan, Blocks {
  private static final long serialVersionUID = 1L;

  /** A reducer joins the sums of this many rows in seconds, even if each row is a cluster. */
  private static final long ROWS_PER_BLOCK = 5_000_000;

  /** Each block gets every task's information, so the shuffle grows with their product. */
  private static final int MOST_BLOCKS = 64;

  final Problem problem;
  private final EvaluatedRows.Source source;
  private final int ways;

  ScoreScan(Problem problem, EvaluatedRows.Source source) {
    this.problem = problem;
    this.source = source;
    ways = problem.design.frame().clusters().size();
  }

  int tables() {
    return ways == 2 ? 3 : ways;
  }

  @Override
  public String name() {
    return "scores";
  }

  @Override
  public String conclusionName() {
    return "errors";
  }

  @Override
  public List<Column> columns() {
    return problem.design.frame().columns();
  }

  @Override
  public Optional<Blocks> blocks() {
    return Optional.of(this);
  }

  @Override
  public int count() {
    return problem.options.blocks != FitOptions.CHOSEN
        ? problem.options.blocks
        : (int) Math.min(MOST_BLOCKS, 1 + problem.rows / ROWS_PER_BLOCK);
  }

  @Override
  public Gatherer<ClusterTotals> worker() {
    return new Worker();
  }

  @Override
  public Collector collector(Outbox outbox) {
    return new Task(outbox);
  }

  private final class Task implements Collector {
    private final EvaluatedRows scored = source.open(new RowTally(RowTally.NO_LIMIT));
    private final Sums sums = new Sums(problem.order());
    private final Set<Part> parts =
        problem.options.robust ? Set.of(Part.INFORMATION, Part.MEAT) : Set.of(Part.INFORMATION);
    private final Shuffle shuffle;

    private final int[] entries = new int[RowBatch.CAPACITY];

    Task(Outbox outbox) {
      int[] widths = new int[tables()];
      Arrays.fill(widths, problem.refitted());
      shuffle = new Shuffle(outbox, count(), widths);
    }

    @Override
    public void accept(RowBatch batch) {
      DesignBatch rows = scored.read(batch);
      if (rows.size == 0) {
        return;
      }
      sums.accept(rows, scored.derivatives, parts);
      LevelKeys levels = scored.reader.levelKeys();
      int[] sourceRows = scored.reader.rows().sourceRows;
      int first =
          problem.design.frame().groupings().size() - problem.design.frame().clusters().size();
      for (int t = 0; t < tables(); t++) {
        KeyedSums table = shuffle.table(t);
        long[] keys = levels.keys(first + t % 2);
        long[] others = levels.keys(first + ways - 1);
        for (int i = 0; i < rows.size; i++) {
          int row = sourceRows[i];
          entries[i] = table.entryOf(t < 2 ? keys[row] : LevelKeys.combine(keys[row], others[row]));
        }
        addScores(table, rows);
      }
      shuffle.endBatch();
    }

    /** The ancillary parameters of a mean have no part in its sandwich. */
    private void addScores(KeyedSums table, DesignBatch rows) {
      Predictors predictors = scored.derivatives.predictors;
      for (int k = 0;
          k < predictors.count() && predictors.start(k, rows.order) < problem.refitted();
          k++) {
        int start = predictors.start(k, rows.order);
        double[] scores = scored.derivatives.scores[k];
        if (predictors.isConstant(k)) {
          table.addValues(entries, start, scores, rows.size);
        } else {
          int first = predictors.firstColumn(k, rows.order);
          table.addRows(entries, start - first, predictors.columnsOf(k, rows), scores);
        }
      }
    }

    @Override
    public Sums finish() {
      shuffle.flush();
      return sums;
    }
  }

  private final class Worker implements Gatherer<ClusterTotals> {
    private final ClusterTotals totals = new ClusterTotals(tables(), problem.order());
    private final SpillingSums[] clusters = new SpillingSums[tables()];

    Worker() {
      Arrays.setAll(
          clusters, t -> new SpillingSums(problem.refitted(), Shuffle.taskBudget() / tables()));
    }

    @Override
    public void accept(Object parcel) {
      if (parcel instanceof SumsParcel) {
        clusters[((SumsParcel) parcel).table].add((SumsParcel) parcel);
      } else {
        totals.ofRows.combine((Sums) parcel);
      }
    }

    @Override
    public ClusterTotals finish() {
      for (int t = 0; t < clusters.length; t++) {
        int table = t;
        clusters[t].forEach((key, score) -> totals.addCluster(table, score));
      }
      return totals;
    }
  }
}
