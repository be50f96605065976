package io.subglm.fit.select;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.fit.accumulate.Sums.Part;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.FitResult;
import io.subglm.step.Collector;
import io.subglm.step.Outbox;
import io.subglm.step.Scan;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A further round that draws nothing: it takes the exact sums at several anchors in one read. */
final class RefitScan implements Scan {
  private static final long serialVersionUID = 1L;

  /** The elements of all a task's matrices: 128 MB, which leaves room for a copy in 512 MB. */
  private static final long HELD_ELEMENTS = 16_000_000;

  private static final Set<Part> PARTS = Set.of(Part.INFORMATION);

  private final Problem problem;
  private final int number;
  private final List<double[]> anchors;

  /** The anchors are in the working columns. */
  RefitScan(FitResult fit, List<double[]> anchors, @Nullable Object folds) {
    problem = fit.problem;
    number = fit.refits.rounds + 1;
    this.anchors = new ArrayList<>(anchors);
  }

  /** How many anchors fit into a task's memory. Each has up to two triangles for each fold. */
  static long mostAnchors(Problem problem, int folds) {
    return HELD_ELEMENTS / ((long) folds * problem.order() * problem.order());
  }

  @Override
  public String name() {
    return "refit " + number;
  }

  @Override
  public List<Column> columns() {
    return problem.design.frame().columns();
  }

  @Override
  public Collector collector(Outbox outbox) {
    RefitSums sums = new RefitSums(problem, anchors.size(), 1);
    Design design = problem.design;
    FrameReader reader =
        FrameReader.withLevels(design.frame(), problem.options.glm, sums.tally, design.levels());
    DesignBatch rows = design.newBatch();
    BatchDerivatives derivatives = problem.newDerivatives();
    double[] ones = new double[RowBatch.CAPACITY];
    Arrays.fill(ones, 1);
    return Collector.of(
        batch -> {
          design.fill(reader.read(batch), problem.preconditioner, rows);
          for (int a = 0; a < anchors.size(); a++) {
            derivatives.evaluate(rows, anchors.get(a));
            sums.of(a, 0).accept(rows, derivatives, ones, PARTS);
          }
        },
        sums);
  }
}
