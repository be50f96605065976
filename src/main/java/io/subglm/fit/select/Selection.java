package io.subglm.fit.select;

import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.round.FitResult;
import io.subglm.step.Outcome;
import io.subglm.step.Sequel;
import io.subglm.step.Step;
import java.util.Arrays;
import java.util.function.Function;

/** Follows a fit with the further fits that its options ask for. */
public final class Selection implements Sequel<FitResult, FitResult> {
  private static final long serialVersionUID = 1L;

  private final FitOptions options;

  private Selection(FitOptions options) {
    this.options = options;
  }

  /** The first step of the whole chain, given the way to begin a plain fit. */
  public static Step<FitResult> firstStep(
      FitOptions options, Function<FitOptions, Step<FitResult>> plainFit) {
    if (!options.selection.refits()) {
      return plainFit.apply(options);
    }
    FitOptions first = options.selection.penalises ? Preparation.optionsFor(options) : options;
    return Outcome.goOn(plainFit.apply(first)).then(new Selection(options)).next().orElseThrow();
  }

  @Override
  public Outcome<FitResult> after(FitResult fit) {
    return options.selection.anova ? TermTests.after(fit) : new Preparation(fit, options).next();
  }

  /** The intercept alone, with the fit's θ. The design's and the working columns agree on it. */
  static double[] nullModel(FitResult fit) {
    double[] beta = fit.estimate.workingCoefficients();
    Arrays.fill(beta, 0, fit.problem.design.size(), 0);
    if (fit.problem.hasIntercept()) {
      beta[0] = fit.estimate.asAnchor().nullBeta[0];
    }
    return beta;
  }
}
