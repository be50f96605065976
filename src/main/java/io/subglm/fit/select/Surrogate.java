package io.subglm.fit.select;

import io.subglm.fit.accumulate.Sums;
import io.subglm.fit.accumulate.Sums.Part;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.solve.Equation;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import java.util.Arrays;
import java.util.Set;

/**
 * The deviance of all rows as a function of β, without reading them: exact to second order at an
 * anchor, with the sample for the remainder. It also tells how wrong the sample may make it.
 */
final class Surrogate {
  final Problem problem;
  final Equation equation;

  /** In the working columns: where a scan has summed all rows. */
  final double[] anchor;

  private Surrogate(Problem problem, Equation equation, double[] anchor) {
    this.problem = problem;
    this.equation = equation;
    this.anchor = anchor;
  }

  /** {@code sums} hold at {@code at}, and rest on a scan at {@code anchor}. */
  private Surrogate(Problem problem, Sample sample, double[] at, Sums sums, double[] anchor) {
    this(
        problem,
        Equation.anchored(sample, problem.newDerivatives(), at, sums, 1, Set.of(Part.INFORMATION)),
        anchor);
  }

  /** The same function, for another thread. */
  Surrogate copy() {
    return new Surrogate(problem, equation.using(problem.newDerivatives()), anchor);
  }

  /** What a fit's last round has left; {@code totals} are the sums at its estimate. */
  static Surrogate ofFit(FitResult fit, Sample sample, Sums totals) {
    return new Surrogate(
        fit.problem, sample, fit.estimate.beta, totals, fit.round.draw.anchor.beta);
  }

  /** From the exact sums at an anchor over the rows that the sample stands for. */
  static Surrogate ofScan(Problem problem, Sample sample, double[] anchor, Sums sums) {
    return new Surrogate(problem, sample, anchor, sums, anchor);
  }

  /** A fit's sample, for sums that cover every row, the certain ones too. */
  static Sample sampleOf(FitResult fit) {
    Sample sample = new Sample();
    fit.plotted.forEach(sample::add);
    return sample.allSummed();
  }

  /** The sample's own deviance. It is rough, but unlike the surrogate it has a minimum anywhere. */
  Equation sampleAlone() {
    return Equation.of(equation.sample(), problem.newDerivatives(), problem.order());
  }

  /** The gaps for {@link Remainders#calibrate}. Only an intercept makes the last two known. */
  double[] gapsAt(double[] beta) {
    double[] step = Vectors.minus(beta, anchor);
    Arrays.fill(step, problem.design.size(), step.length, 0);
    Symmetric gap = equation.curvatureGap();
    double[] product = gap.times(step);
    double[] gaps = {Vectors.dot(step, product), product[0], gap.get(0, 0)};
    return problem.hasIntercept() ? gaps : Arrays.copyOf(gaps, 1);
  }

  Remainders remaindersAt(double[] beta) {
    return new Remainders(problem, equation.sample(), anchor, beta);
  }
}
