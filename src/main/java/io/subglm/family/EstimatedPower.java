package io.subglm.family;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Tweedie's compound Poisson model with two further predictors: ρ = log φ, and t with p = 1.5 +
 * 0.49 sin t. In t an end of the powers is no edge but a stationary point, where Newton's method
 * ends as at any other. The response is measured in its typical mean and φ in its typical spread,
 * so units do not matter. A prior weight divides φ.
 *
 * <p>The log-likelihood is log a(y) + T(μ) / φ, with T = y μ^(1−p) / (1 − p) − μ^(2−p) / (2 − p).
 */
final class EstimatedPower implements Likelihood {
  private static final int SCALE = 1;
  private static final int POWER = 2;
  private static final double MIDDLE = 1.5;

  /** Nearer to 1 the density is a comb of spikes, and nearer to 2 it is the gamma's. */
  private static final double REACH = 0.49;

  /** A |sin t| beyond this has ended at an edge. */
  private static final double AT_EDGE = 1 - 1e-6;

  /** A search starts at a |cos t| of no less, since it could not leave an edge. */
  private static final double LEAST_COSINE = 0.1;

  /** The search for ρ starts from here, in steps of one. */
  private static final int LARGEST_SCALE = 3;

  private static final int LEAST_SCALE = -20;

  private final Glm glm;
  private final ResponseProfile profile;
  private final boolean withSeries;

  /** Without the series it is the deviance over φ alone, which is all that a null model needs. */
  EstimatedPower(Glm glm, ResponseProfile profile, boolean withSeries) {
    this.glm = glm;
    this.profile = profile;
    this.withSeries = withSeries;
  }

  @Override
  public int predictors() {
    return POWER + 1;
  }

  @Override
  public Terms at(double[] ancillary) {
    return new At(ancillary[0] + Math.log(profile.spread), ancillary[1]);
  }

  @Override
  public List<double[]> startingValues() {
    return IntStream.iterate(LARGEST_SCALE, rho -> rho >= LEAST_SCALE, rho -> rho - 1)
        .mapToObj(rho -> new double[] {rho, 0})
        .collect(Collectors.toList());
  }

  @Override
  public double[] offEdge(double[] ancillary) {
    double t = ancillary[1];
    double cosine = Math.cos(t);
    return Math.abs(cosine) >= LEAST_COSINE
        ? ancillary
        : new double[] {ancillary[0], t - Math.copySign(LEAST_COSINE, cosine) * Math.sin(t)};
  }

  @Override
  public double slopeOfReported(double[] ancillary) {
    return REACH * Math.cos(ancillary[1]);
  }

  @Override
  public Optional<String> objection(double[] ancillary) {
    double sine = Math.sin(ancillary[1]);
    if (Math.abs(sine) < AT_EDGE) {
      return Optional.empty();
    }
    return Optional.of(
        sine > 0
            ? "The Tweedie power runs to 2, as for amounts that are never zero, so it has no estimate; use --family gamma, or give --var-power."
            : "The Tweedie power runs to 1, as for counts or multiples of one amount, so it has no estimate; use --family quasipoisson, or give --var-power.");
  }

  private final class At implements Terms {
    private final double logScale;
    private final double precision;
    private final double power;

    /** dp/dt and d²p/dt². */
    private final double slope;

    private final double bend;
    private final double logUnit = Math.log(profile.mean);
    private final Glm there;
    private final TweedieSeries series;

    /** Of a row's ℓ, by ρ and p: ρ, p, ρρ, ρp and pp. */
    private final double[] derivatives = new double[5];

    At(double logScale, double t) {
      this.logScale = logScale;
      precision = Math.exp(-logScale);
      power = MIDDLE + REACH * Math.sin(t);
      slope = REACH * Math.cos(t);
      bend = MIDDLE - power;
      there = glm.withPower(power, Math.exp(logScale + (2 - power) * logUnit));
      series = new TweedieSeries(power);
    }

    @Override
    public Glm glm() {
      return there;
    }

    @Override
    public void differentiate(
        double y, double weight, RowDerivatives row, AncillaryDerivatives result) {
      Arrays.fill(derivatives, 0);
      result.excess = y > 0 && withSeries ? -2 * addSaturated(y / profile.mean, weight) : 0;
      result.excessSlopes[SCALE] = -2 * derivatives[0];
      result.excessSlopes[POWER] = -2 * derivatives[1] * slope;
      double logMean = Math.log(row.mean.value) - logUnit;
      addExponent(1, y / profile.mean, logMean);
      if (y > 0) {
        addExponent(-1, y / profile.mean, Math.log(y) - logUnit);
      }
      result.scores[SCALE] = derivatives[0];
      result.scores[POWER] = derivatives[1] * slope;
      result.curvatures[SCALE][0] = row.score;
      result.curvatures[POWER][0] = row.score * logMean * slope;
      result.curvatures[SCALE][SCALE] = -derivatives[2];
      result.curvatures[POWER][SCALE] = -derivatives[3] * slope;
      result.curvatures[POWER][POWER] = -derivatives[4] * slope * slope - derivatives[1] * bend;
      // The expectations have no closed form. Those with the mean are zero.
      double reach = Math.max(Math.abs(slope), REACH * LEAST_COSINE);
      result.informations[SCALE][SCALE] = weight * derivatives[0] * derivatives[0];
      result.informations[POWER][POWER] = weight * Math.pow(reach * derivatives[1], 2);
    }

    /** ℓ at μ = y for a unit of weight, whose derivatives it adds. */
    private double addSaturated(double y, double weight) {
      double logY = Math.log(y);
      series.evaluate(logY, logScale - Math.log(weight));
      derivatives[0] += series.byScale / weight;
      derivatives[1] += series.byPower / weight;
      derivatives[2] += series.byScaleScale / weight;
      derivatives[3] += series.byScalePower / weight;
      derivatives[4] += series.byPowerPower / weight;
      return (series.value - logUnit) / weight + addExponent(1, y, logY);
    }

    /** ± T(μ) / φ, whose derivatives it adds. */
    private double addExponent(int sign, double y, double logMean) {
      return (y == 0 ? 0 : addPower(sign * y, 1 - power, logMean))
          + addPower(-sign, 2 - power, logMean);
    }

    /** The same for factor × μ^e / (e φ), where e falls as p rises. */
    private double addPower(double factor, double exponent, double logMean) {
      double value = factor * precision * Math.exp(exponent * logMean) / exponent;
      double relative = 1 / exponent - logMean;
      derivatives[0] -= value;
      derivatives[1] += value * relative;
      derivatives[2] += value;
      derivatives[3] -= value * relative;
      derivatives[4] += value * (relative * relative + 1 / (exponent * exponent));
      return value;
    }
  }
}
