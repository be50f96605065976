package io.subglm.fit.update;

import io.subglm.design.encode.Recoding;
import io.subglm.fit.inference.Anchor;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.StoredSums;
import io.subglm.fit.sketch.Sums;
import io.subglm.linalg.LinearMap;
import java.io.Serializable;
import java.util.Optional;
import java.util.Set;

/** What the pieces of one scan share: its anchor, working columns and metric. Immutable. */
final class Reading implements Serializable {
  private static final long serialVersionUID = 1L;

  final Point anchor;

  /** Takes a row in the scan's working columns to the {@link PlainColumns}. */
  final LinearMap toPlain;

  /** The information by which rows were drawn, and in which the undrawn ones are bounded. */
  final PackedSums metric;

  /**
   * The rows that the scan's rule would draw for each coefficient from a table of that information.
   */
  final double density;

  Reading(Point anchor, LinearMap toPlain, PackedSums metric, double density) {
    this.anchor = anchor;
    this.toPlain = toPlain;
    this.metric = metric;
    this.density = density;
  }

  int order() {
    return toPlain.rows();
  }

  /** This reading in the working columns of a problem, whose levels and centres may be others. */
  Optional<Restated> in(Problem problem) {
    PlainColumns columns = new PlainColumns(problem);
    return anchor
        .in(problem)
        .flatMap(
            there ->
                Recoding.transposed(anchor.designLike(problem), problem.design, problem.options.glm)
                    .map(
                        recoding ->
                            new Restated(
                                this,
                                there,
                                new LinearMap(
                                    problem.order(),
                                    order(),
                                    k ->
                                        columns.toWorkingRow(
                                            recoding.transposeTimes(toPlain.column(k)))))));
  }

  /** A reading in today's working columns. */
  static final class Restated {
    final Reading stored;
    final Anchor anchor;

    /** Takes a row in the scan's working columns to today's. */
    final LinearMap rows;

    /** The sizes of its elements. */
    final LinearMap sizes;

    private Restated(Reading stored, Anchor anchor, LinearMap rows) {
      this.stored = stored;
      this.anchor = anchor;
      this.rows = rows;
      sizes = rows.absolute();
    }

    Sums of(StoredSums sums, Set<Sums.Part> parts) {
      return sums.in(rows, stored.order(), parts);
    }
  }
}
