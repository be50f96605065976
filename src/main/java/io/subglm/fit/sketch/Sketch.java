package io.subglm.fit.sketch;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.family.Glm;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The deviance of some rows as a function of β, without reading them. Near an anchor β0 it is the
 * second-order expansion that a scan has summed, and a sample estimates the remainder:
 *
 * <pre>score(β) = U − H (β − β0) + Σ [u(β) − u(β0) + c(β0) x'(β − β0)] x / p</pre>
 *
 * <p>This is the difference estimator of survey sampling. Without sums it is the paper's Σ u x / p.
 * Sketches of disjoint rows add, also where their anchors differ. Immutable.
 */
public final class Sketch implements Serializable {
  private static final long serialVersionUID = 1L;

  public final Glm glm;
  final double typicalMean;
  final List<Piece> pieces;

  /** The rows that share an anchor. */
  static final class Piece {
    final double[] anchor;

    /** At the anchor: the sums of all the rows, less the sample's estimate of them. */
    final Sums gap;

    final Sample sample;

    /** Null where the sample has every row, or where the others are judged elsewhere. */
    final @Nullable UndrawnRows undrawn;

    Piece(double[] anchor, Sums gap, Sample sample, @Nullable UndrawnRows undrawn) {
      this.anchor = anchor;
      this.gap = gap;
      this.sample = sample;
      this.undrawn = undrawn;
    }
  }

  Sketch(Glm glm, double typicalMean, List<Piece> pieces) {
    this.glm = glm;
    this.typicalMean = typicalMean;
    this.pieces = pieces;
  }

  /** A sample alone, for a β of this length. {@code typicalMean} is the scale of the response. */
  public static Sketch of(Glm glm, double typicalMean, Sample sample, int order) {
    return new Sketch(
        glm, typicalMean, List.of(new Piece(new double[order], new Sums(order), sample, null)));
  }

  /** This sample with what a scan has summed at an anchor, over the rows that are marked so. */
  public Sketch anchored(double[] anchor, Sums scan, Set<Part> parts) {
    return with(new Piece(anchor, gapAt(anchor, scan, parts), sample(), null));
  }

  /** The same for the totals of all rows at a point, with the scan's bound on the undrawn ones. */
  public Sketch through(double[] point, Sums totals, UndrawnRows undrawn) {
    Sums gap = gapAt(point, totals, Set.of(Part.INFORMATION));
    Sums atAnchor = gap.movedBy(Vectors.minus(undrawn.anchor, point), glm);
    return with(new Piece(undrawn.anchor, atAnchor, sample(), undrawn));
  }

  private Sketch with(Piece only) {
    return new Sketch(glm, typicalMean, List.of(only));
  }

  private Sums gapAt(double[] point, Sums scan, Set<Part> parts) {
    Sums estimate = new Sums(point.length);
    List<SampleBatch> batches =
        sample().batches().stream().filter(SampleBatch::hasSummedRows).collect(Collectors.toList());
    addBatches(
        batches,
        Collections.nCopies(batches.size(), estimate),
        point,
        SampleBatch::summedMultiplicities,
        parts);
    return scan.copy().add(-1, estimate);
  }

  /** The sketch of this one's rows and the other's, which has none of them. */
  public Sketch combine(Sketch other) {
    List<Piece> both = new ArrayList<>(pieces);
    both.addAll(other.pieces);
    return new Sketch(glm, typicalMean, both);
  }

  /** This sketch, with the knowledge that no separating direction ends in these columns. */
  public Sketch knowingOverlap(BitSet columns) {
    Sums known = new Sums(order());
    known.overlapping.or(columns);
    return combine(with(new Piece(new double[order()], known, new Sample(), null)));
  }

  /** The sample's own deviance. It is rough, but it has a minimum however far the anchor is. */
  public Sketch sampleAlone() {
    return of(glm, typicalMean, sample(), order());
  }

  /** The sums at β. Of the matrices, only the curvature and those in {@code parts} are complete. */
  public Sums at(double[] beta, Set<Part> parts) {
    return Sums.totalOf(eachAt(beta, parts));
  }

  /** The same for each of the sketches that were combined into this one. */
  public List<Sums> eachAt(double[] beta, Set<Part> parts) {
    List<Sums> each = new ArrayList<>();
    List<SampleBatch> batches = new ArrayList<>();
    List<Sums> targets = new ArrayList<>();
    for (Piece piece : pieces) {
      each.add(piece.gap.movedBy(Vectors.minus(beta, piece.anchor), glm));
      batches.addAll(piece.sample.batches());
      targets.addAll(Collections.nCopies(piece.sample.batches().size(), each.get(each.size() - 1)));
    }
    addBatches(batches, targets, beta, batch -> batch.inverseProbabilities, parts);
    return each;
  }

  /** Adds each batch's rows at β to its target, so many times each. */
  private void addBatches(
      List<SampleBatch> batches,
      List<Sums> targets,
      double[] beta,
      Function<SampleBatch, double[]> multiplicities,
      Set<Part> parts) {
    Halves.sum(
        batches,
        targets,
        () -> {
          BatchDerivatives derivatives = newDerivatives();
          return (batch, sums) -> {
            derivatives.evaluate(batch.rows, beta);
            sums.accept(batch.rows, derivatives, multiplicities.apply(batch), parts);
          };
        });
  }

  /** Only the deviance and the score, which need no cross-product. */
  public Sums slopeAt(double[] beta) {
    BatchDerivatives derivatives = newDerivatives();
    Sums sums = new Sums(beta.length);
    for (Piece piece : pieces) {
      sums.addSlope(piece.gap, Vectors.minus(beta, piece.anchor));
      for (SampleBatch batch : piece.sample.batches()) {
        sums.deviance += devianceOf(batch, derivatives, beta);
        derivatives.predictors.addWeightedSum(
            batch.rows, batch.inverseProbabilities, derivatives.scores, sums.score);
      }
    }
    return sums;
  }

  /** Only the deviance, which is infinite outside the model's domain. */
  public double devianceAt(double[] beta) {
    BatchDerivatives derivatives = newDerivatives();
    double deviance = 0;
    for (Piece piece : pieces) {
      deviance += piece.gap.devianceAfter(Vectors.minus(beta, piece.anchor));
      for (SampleBatch batch : piece.sample.batches()) {
        deviance += devianceOf(batch, derivatives, beta);
      }
    }
    return Double.isNaN(deviance) ? Double.POSITIVE_INFINITY : deviance;
  }

  /** It leaves the batch's derivatives at β. */
  private static double devianceOf(SampleBatch batch, BatchDerivatives derivatives, double[] beta) {
    derivatives.evaluate(batch.rows, beta);
    return Vectors.dot(derivatives.deviance, batch.inverseProbabilities, batch.size())
        + Vectors.dot(derivatives.excess, batch.inverseProbabilities, batch.size());
  }

  /** The standard error of the sample's own change of deviance from one point to another. */
  public double errorOfChange(double[] from, double[] to) {
    BatchDerivatives before = newDerivatives();
    BatchDerivatives after = newDerivatives();
    double variance = 0;
    for (SampleBatch batch : sample().batches()) {
      before.evaluate(batch.rows, from);
      after.evaluate(batch.rows, to);
      for (int i = 0; i < batch.size(); i++) {
        variance += batch.varianceFactor(i) * Math.pow(after.deviance[i] - before.deviance[i], 2);
      }
    }
    return Math.sqrt(variance);
  }

  /** How wrong the sums at β may be. */
  public SketchError errorAt(double[] beta) {
    return new SketchError(this, beta);
  }

  /** What chance would make of that if a scan were to sum at this anchor. */
  public SketchError errorIfAnchored(double[] anchor, double[] beta) {
    return with(new Piece(anchor, new Sums(anchor.length), sample(), null)).errorAt(beta);
  }

  /**
   * The most that a step changes a sampled row's curvature at β, on the log scale.
   *
   * @param weight how much the change counts in a row that has this {@link
   *     BatchDerivatives#residualShare}
   */
  public double largestMove(double[] beta, double[] step, DoubleUnaryOperator weight) {
    BatchDerivatives derivatives = newDerivatives();
    double largest = 0;
    for (SampleBatch batch : glm.isLinear() ? List.<SampleBatch>of() : sample().batches()) {
      derivatives.evaluate(batch.rows, beta);
      double[][] moves = derivatives.alongContrasts(derivatives.predictors.moves(batch.rows, step));
      for (int g = 0; g < moves.length; g++) {
        for (int i = 0; i < batch.size(); i++) {
          double move = Math.abs(moves[g][i]) * derivatives.sensitivities[g][i];
          largest =
              Math.max(largest, move * weight.applyAsDouble(derivatives.residualShares[g][i]));
        }
      }
    }
    return largest;
  }

  public Sample sample() {
    return pieces.stream().map(piece -> piece.sample).reduce(Sample::plus).orElseThrow();
  }

  /** The length of β. */
  public int order() {
    return pieces.get(0).anchor.length;
  }

  BatchDerivatives newDerivatives() {
    return new BatchDerivatives(glm, typicalMean);
  }

  /** A sketch goes from job to job in its stored form. */
  private Object writeReplace() {
    return new SketchFormat.Parcel(this);
  }
}
