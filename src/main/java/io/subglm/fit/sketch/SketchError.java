package io.subglm.fit.sketch;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.Predictors;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.SampleBatch;
import io.subglm.sampling.importance.Criterion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How wrong a {@link Sketch} may be at one β: by chance, as its sample shows, and through a row
 * that was not drawn, which no sample can show.
 */
public final class SketchError {
  /** Of the batches in which some row stands for others. */
  final List<Remainders> remainders = new ArrayList<>();

  final Sketch sketch;
  final double[] beta;
  final Predictors predictors;

  /** Sees a batch with its derivatives at the anchor, if any row of it is summed, and at β. */
  public interface Visitor {
    void visit(SampleBatch batch, BatchDerivatives before, BatchDerivatives after, double[] anchor);
  }

  SketchError(Sketch sketch, double[] beta) {
    this.sketch = sketch;
    this.beta = beta;
    predictors = new Predictors(sketch.glm);
    visit(
        (batch, before, after, anchor) ->
            remainders.add(new Remainders(batch, before, after, Vectors.minus(beta, anchor))));
  }

  /** Shows each batch in which some row stands for others. */
  public void visit(Visitor visitor) {
    BatchDerivatives before = sketch.newDerivatives();
    BatchDerivatives after = sketch.newDerivatives();
    for (Sketch.Piece piece : sketch.pieces) {
      for (SampleBatch batch : piece.sample.batches()) {
        if (batch.hasVariance()) {
          if (batch.hasSummedRows()) {
            before.evaluate(batch.rows, piece.anchor);
          }
          after.evaluate(batch.rows, beta);
          visitor.visit(batch, before, after, piece.anchor);
        }
      }
    }
  }

  /** Whether any row stands for the remainders of others. */
  public boolean hasRemainders() {
    return !remainders.isEmpty()
        && sketch.sample().batches().stream().anyMatch(SampleBatch::hasSummedRows);
  }

  /** The variances of the score and of Pearson's statistic. */
  public SamplingError ofSums() {
    Symmetric meat = new Symmetric(beta.length);
    double pearsonVariance = 0;
    double largestMove = 0;
    for (Remainders batch : remainders) {
      predictors.addOuterProduct(batch.rows, Sums.ONCE, batch.scores, meat);
      pearsonVariance += Vectors.dot(batch.pearson, batch.pearson);
      largestMove = Math.max(largestMove, batch.largestMove());
    }
    return new SamplingError(meat, pearsonVariance, largestMove, new double[beta.length]);
  }

  public double ofPearson() {
    return length(remainders.stream().map(batch -> batch.pearson).toArray(double[][]::new));
  }

  /** Of the deviance at a penalised minimum, where H v is the score that is left. */
  public double ofDeviance(double[] v) {
    double[][] errors = new double[remainders.size()][];
    for (int b = 0; b < errors.length; b++) {
      Remainders batch = remainders.get(b);
      errors[b] = batch.deviance.clone();
      double[][] moves = predictors.moves(batch.rows, v);
      for (int k = 0; k < moves.length; k++) {
        Vectors.multiply(moves[k], moves[k], batch.scores[k], batch.rows.size);
        Vectors.addTo(errors[b], -2, moves[k], batch.rows.size);
      }
    }
    return length(errors);
  }

  /** Of the change of the deviance from the other's point, in a sketch with the same sample. */
  public double ofChangeFrom(SketchError other) {
    return length(devianceLess(other));
  }

  double[][] devianceLess(SketchError other) {
    double[][] changes = new double[remainders.size()][];
    Arrays.setAll(
        changes, b -> Vectors.minus(remainders.get(b).deviance, other.remainders.get(b).deviance));
    return changes;
  }

  /**
   * The length, with its square raised by two of its own standard errors: few rows may make it up.
   */
  static double length(double[][] remainders) {
    double squares = 0;
    double fourths = 0;
    for (double[] batch : remainders) {
      for (double remainder : batch) {
        double square = remainder * remainder;
        squares += square;
        fourths += square * square;
      }
    }
    return Math.sqrt(squares + 2 * Math.sqrt(fourths));
  }

  /** The way from each anchor, for the rows that were not drawn by this criterion. */
  public List<Displacement> ofUndrawnRows(Criterion drawnBy) {
    List<Displacement> displacements = new ArrayList<>();
    for (Sketch.Piece piece : sketch.pieces) {
      if (piece.undrawn != null) {
        displacements.add(
            piece.undrawn.at(sketch.newDerivatives(), beta, drawnBy, piece.sample, List.of()));
      }
    }
    return displacements;
  }
}
