package io.subglm.fit.select;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Products;
import io.subglm.design.encode.RowForms;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.sketch.Metric;
import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.sketch.UndrawnRows;
import io.subglm.fit.solve.ColumnMoments;
import io.subglm.sampling.Sample;
import io.subglm.sampling.importance.Importances;
import io.subglm.step.Collector;
import io.subglm.step.Outbox;
import io.subglm.step.Scan;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A further round that draws nothing. In one read it takes the exact sums at several anchors, and
 * at each the bound on the rows that the sample lacks.
 */
final class RefitScan implements Scan {
  private static final long serialVersionUID = 1L;

  /** The elements of all a task's matrices: 128 MB, which leaves room for a copy in 512 MB. */
  private static final long HELD_ELEMENTS = 16_000_000;

  private static final Set<Part> PARTS = Set.of(Part.INFORMATION);

  private final Problem problem;
  private final int number;
  final List<double[]> anchors;

  private final @Nullable Folds folds;
  final SampledRows sampled;
  private final Metric metric;

  /** The anchors are in the working columns. With folds, each has sums of its own. */
  RefitScan(
      FitResult fit, Sample sample, List<double[]> anchors, @Nullable Folds folds, int number) {
    sampled = new SampledRows(fit.last.round().draw, sample);
    metric = fit.estimate.metric(sample);
    this.folds = folds;
    problem = fit.problem;
    this.number = number;
    this.anchors = new ArrayList<>(anchors);
  }

  /** How many anchors fit into a task's memory. Each has up to two triangles for each fold. */
  static long mostAnchors(Problem problem, int folds) {
    return HELD_ELEMENTS / ((long) folds * problem.order() * problem.order());
  }

  /** What this scan has found, at the anchor of a number, of the rows that the sample lacks. */
  UndrawnRows undrawn(RefitSums sums, int anchor) {
    return new UndrawnRows(anchors.get(anchor), metric, sums.undrawn[anchor]);
  }

  /** The sketch of all rows there, with a sample that has at least this scan's rows. */
  Sketch sketch(RefitSums sums, int anchor, Sample sample) {
    return problem
        .sketchOf(sample)
        .through(anchors.get(anchor), sums.total(anchor), undrawn(sums, anchor));
  }

  /** Each fold's sketch there. */
  List<Sketch> sketches(RefitSums sums, int anchor, List<Sample> byFold) {
    return IntStream.range(0, byFold.size())
        .mapToObj(
            fold ->
                problem
                    .sketchOf(byFold.get(fold))
                    .anchored(anchors.get(anchor), sums.of(anchor, fold), PARTS))
        .collect(Collectors.toList());
  }

  @Override
  public String name() {
    return "refit " + number;
  }

  @Override
  public List<Column> columns() {
    return folds == null ? problem.design.frame().columns() : folds.columns();
  }

  @Override
  public Collector collector(Outbox outbox) {
    return folds == null ? new AllRows(1, 0) : new ByFold(folds);
  }

  private class AllRows implements Collector {
    final RefitSums sums;
    final DesignBatch rows = problem.design.newBatch();
    final FrameReader reader;
    private final BatchDerivatives derivatives = problem.newDerivatives();

    private final Importances importances = new Importances();
    final SampledRows.Finder finder = sampled.new Finder();

    /** Under a joint likelihood the forms depend on the anchor, and are taken anew at each. */
    private final boolean joint = problem.options.glm.isJoint();

    private final RowForms ofContrasts = new RowForms(metric.inverse);

    /** Of the current rows: x' H⁻¹ x or 1, but zero for one that is sampled and needs no bound. */
    final double[] forms = new double[RowBatch.CAPACITY];

    AllRows(int foldCount, int sampledRows) {
      sums = new RefitSums(problem, anchors.size(), foldCount, sampledRows);
      Design design = problem.design;
      reader =
          FrameReader.withLevels(design.frame(), problem.options.glm, sums.tally, design.levels());
    }

    final FrameBatch read(RowBatch batch) {
      FrameBatch usable = reader.read(batch);
      problem.design.fill(usable, problem.preconditioner, rows);
      if (joint) {
        Arrays.fill(forms, 1);
      } else {
        Products.quadraticForms(rows, metric.inverse, forms);
      }
      finder.find(batch, usable);
      for (int i = 0; i < rows.size; i++) {
        forms[i] = finder.numbers[i] == SampledRows.ABSENT ? forms[i] : 0;
      }
      return usable;
    }

    final void add(DesignBatch part, double[] partForms, int fold) {
      for (int a = 0; a < anchors.size() && part.size > 0; a++) {
        derivatives.evaluate(part, anchors.get(a));
        sums.of(a, fold).accept(part, derivatives, PARTS);
        importances.setLeverages(
            joint ? ofContrasts.of(part, derivatives) : new double[][] {partForms},
            derivatives,
            part.size);
        for (int i = 0; i < part.size; i++) {
          if (partForms[i] != 0) {
            sums.undrawn[a].accept(importances, i);
          }
        }
      }
    }

    @Override
    public void accept(RowBatch batch) {
      read(batch);
      add(rows, forms, 0);
    }

    @Override
    public RefitSums finish() {
      return sums;
    }
  }

  /** Holds each fold's rows back until they fill a batch. */
  private final class ByFold extends AllRows {
    private final Folds.Dealer dealer;
    private final double[] means;
    private final DesignBatch[] pending;
    private final double[][] pendingForms;
    private final Preconditioner plain = Preconditioner.plain(problem.design);

    ByFold(Folds dealt) {
      super(dealt.count, sampled.size());
      dealer = dealt.new Dealer();
      pendingForms = new double[dealt.count][RowBatch.CAPACITY];
      means = dealt.means;
      pending = new DesignBatch[dealt.count];
      Arrays.setAll(pending, fold -> problem.design.newBatch());
    }

    @Override
    public void accept(RowBatch batch) {
      FrameBatch usable = read(batch);
      dealer.deal(batch, usable, reader.levelKeys());
      for (int i = 0; i < rows.size; i++) {
        int fold = dealer.folds[i];
        if (finder.numbers[i] != SampledRows.ABSENT) {
          sums.sampleFolds[finder.numbers[i]] = (byte) (fold + 1);
        }
        DesignBatch part = pending[fold];
        pendingForms[fold][part.size] = forms[i];
        part.append(rows, i);
        if (part.size == RowBatch.CAPACITY) {
          add(part, pendingForms[fold], fold);
          part.size = 0;
        }
      }
      problem.design.fill(usable, plain, rows);
      ColumnMoments.accept(rows, means, dealer.folds, sums.moments);
    }

    @Override
    public RefitSums finish() {
      for (int fold = 0; fold < pending.length; fold++) {
        add(pending[fold], pendingForms[fold], fold);
      }
      return sums;
    }
  }
}
