package io.subglm.fit.problem;

import io.subglm.family.ResponseProfile;

/**
 * The mean and the spread of the response that an estimated Tweedie power's parameters are measured
 * in. Sums add only if they were taken in the same ones.
 */
public final class PowerUnits {
  private PowerUnits() {}

  /** Of options that a pilot has settled. Empty for a family that has none. */
  public static double[] of(FitOptions options) {
    ResponseProfile profile = options.glm.profile();
    return options.glm.estimatesPower()
        ? new double[] {profile.mean, profile.spread}
        : new double[0];
  }

  /** The options with the units that {@link #of} gave for an earlier fit. */
  public static FitOptions restored(FitOptions options, double[] units) {
    return units.length < 2
        ? options
        : options.with(
            options.glm.with(new ResponseProfile(new double[] {0.5, 0.5}, units[0], units[1])));
  }
}
