package io.subglm.family;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The negative binomial whose second predictor is α = 1/θ. */
final class EstimatedTheta implements Likelihood {
  /** The search starts from 2⁸, where θ is 0.004 and nearly every count is zero. */
  private static final int LARGEST_EXPONENT = 8;

  /** At 2⁻²⁸ a count of a million varies within half a per cent of a Poisson's. */
  private static final int LEAST_EXPONENT = -28;

  /** θ = 2, as is usual for counts of claims. */
  private static final double GUESS = 0.5;

  /** The likelihood is not concave in α, so a step is trusted only within this factor. */
  private static final double LONGEST_STEP = 4;

  /** An α that such steps have taken this far is on its way to zero. */
  private static final double VANISHED = 1e-7;

  private final Glm glm;

  EstimatedTheta(Glm glm) {
    this.glm = glm;
  }

  @Override
  public int predictors() {
    return 2;
  }

  @Override
  public Terms at(double[] ancillary) {
    Glm there = glm.withAlpha(ancillary[0]);
    Overdispersion ofRow = new Overdispersion(ancillary[0]);
    return new Terms() {
      @Override
      public Glm glm() {
        return there;
      }

      @Override
      public void differentiate(
          double y, double weight, RowDerivatives row, AncillaryDerivatives result) {
        ofRow.evaluate(y, row);
        result.scores[1] = ofRow.score;
        result.curvatures[1][0] = ofRow.crossCurvature;
        result.curvatures[1][1] = ofRow.curvature;
        // The expectation has no closed form. That between α and the mean is zero.
        result.informations[1][1] = ofRow.score * ofRow.score;
        result.excess = ofRow.excess(y);
        result.excessSlopes[1] = ofRow.excessSlope(y);
      }
    };
  }

  /** One of them lies within a factor of two of the optimum. */
  @Override
  public List<double[]> startingValues() {
    return IntStream.iterate(LARGEST_EXPONENT, e -> e >= LEAST_EXPONENT, e -> e - 2)
        .mapToObj(exponent -> new double[] {Math.scalb(1.0, exponent)})
        .collect(Collectors.toList());
  }

  @Override
  public double[] guess() {
    return new double[] {GUESS};
  }

  @Override
  public double[] towards(double[] from, double[] target) {
    double alpha = Math.max(from[0] / LONGEST_STEP, Math.min(from[0] * LONGEST_STEP, target[0]));
    return new double[] {alpha < VANISHED ? 0 : alpha};
  }

  @Override
  public Optional<String> objection(double[] ancillary) {
    return ancillary[0] > 0
        ? Optional.empty()
        : Optional.of(
            "The counts vary no more than a Poisson's, so theta has no finite estimate; use --family poisson or quasipoisson.");
  }
}
