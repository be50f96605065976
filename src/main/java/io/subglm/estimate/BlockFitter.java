package io.subglm.estimate;

import io.subglm.error.InputException;
import io.subglm.estimate.NewtonSolver.Solution;
import io.subglm.estimate.NewtonSolver.Status;
import io.subglm.estimate.Sums.Part;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.BatchDerivatives;
import io.subglm.sampling.Sample;
import io.subglm.settings.Words;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Solves the weighted quasi-likelihood equation of one block, or of the pilot. */
final class BlockFitter {
  /**
   * Pulls towards the anchor, as multiples of the information, for an equation with no solution.
   */
  private static final double[] DAMPINGS = {0.1, 1, 10, 100};

  private final Problem problem;
  private final Sample sample;
  private final double share;
  private final BatchDerivatives terms;

  BlockFitter(Problem problem, Sample sample, double share) {
    this.problem = problem;
    this.sample = sample;
    this.share = share;
    terms = problem.newTerms();
  }

  /** Fits the sample from scratch. */
  BlockFit fitPilot() {
    Equation equation = Equation.of(sample, terms, problem.design.size());
    double[] start =
        StartingValues.fresh(equation, problem.typicalMean)
            .orElseThrow(
                () ->
                    new InputException(
                        "no coefficients were found that give every row a valid mean with the "
                            + Words.of(problem.options.glm.link())
                            + " link; try another --link"));
    Symmetric ridge = ridge(equation, start);
    Solution solution = NewtonSolver.solve(penalised(equation, ridge), start);
    Equation nullEquation =
        Equation.of(
            sample.nullModel(problem.hasIntercept()), terms, problem.hasIntercept() ? 1 : 0);
    double[] nullStart =
        StartingValues.fresh(nullEquation, problem.typicalMean)
            .orElse(new double[nullEquation.order()]);
    return finish(
        statusOf(solution),
        totals(equation, ridge, solution),
        start,
        solution.beta,
        nullEquation,
        nullStart);
  }

  /** Fits a block of the second stage. */
  BlockFit fit(Round round, ScanSums scan) {
    Equation equation =
        Equation.anchored(sample, terms, round.anchor, scan.model, share, problem.parts());
    Symmetric ridge = ridge(equation, round.anchor);
    Equation objective = penalised(equation, ridge);
    double[] start =
        StartingValues.near(equation, problem.typicalMean, round.anchor).orElse(round.anchor);
    Solution solution = NewtonSolver.solve(objective, start);
    BlockFit.Status status = statusOf(solution);
    for (int attempt = 0;
        round.isAnchored() && solution.status == Status.INDEFINITE && attempt < DAMPINGS.length;
        attempt++) {
      solution =
          NewtonSolver.solve(
              objective.penalised(
                  scan.model.get(Part.INFORMATION).scaled(DAMPINGS[attempt] * share), round.anchor),
              start);
      status = BlockFit.Status.DAMPED;
    }
    double[] beta = solution.beta;
    Sums sums =
        status == BlockFit.Status.DAMPED
            ? totalsAt(equation, ridge, beta)
            : totals(equation, ridge, solution);
    // A small block can lack a level's events by chance. Its own fit then runs off and would carry
    // no weight in that direction, which would bias the others' average.
    if (!round.isAnchored()
        && !round.rule.keepsAll()
        && (status != BlockFit.Status.SOLVED || problem.identify(sums).hasSeparation())) {
      status = BlockFit.Status.LINEARISED;
      beta = start;
      sums = totalsAt(equation, ridge, beta);
    }
    Equation nullEquation =
        Equation.anchored(
            sample.nullModel(problem.hasIntercept()),
            terms,
            round.nullAnchor,
            scan.nullModel,
            share,
            Set.of(Part.INFORMATION));
    double[] nullStart =
        StartingValues.near(nullEquation, problem.typicalMean, round.nullAnchor)
            .orElse(round.nullAnchor);
    return finish(status, sums, round.anchor, beta, nullEquation, nullStart);
  }

  private static BlockFit.Status statusOf(Solution solution) {
    return solution.status == Status.CONVERGED ? BlockFit.Status.SOLVED : BlockFit.Status.UNSOLVED;
  }

  private @Nullable Symmetric ridge(Equation equation, double[] beta) {
    return problem.options.ridge == 0
        ? null
        : Ridge.penalty(
            problem.options.ridge * share, equation.at(beta, Set.of(Part.MOMENTS)), problem.basis);
  }

  private static Equation penalised(Equation equation, @Nullable Symmetric ridge) {
    return ridge == null ? equation : equation.penalised(ridge, new double[equation.order()]);
  }

  private Sums totals(Equation equation, @Nullable Symmetric ridge, Solution solution) {
    boolean complete =
        ridge == null && !problem.options.robust && problem.options.glm.isCanonical();
    return complete ? solution.sums : totalsAt(equation, ridge, solution.beta);
  }

  /** The penalty is part of the equation and its derivatives, but not of the reported deviance. */
  private Sums totalsAt(Equation equation, @Nullable Symmetric ridge, double[] beta) {
    Sums sums = equation.at(beta, problem.parts());
    if (ridge != null) {
      double deviance = sums.deviance;
      sums.addPenalty(ridge, beta, problem.options.glm).deviance = deviance;
    }
    return sums;
  }

  private BlockFit finish(
      BlockFit.Status status,
      Sums sums,
      double[] anchor,
      double[] beta,
      Equation nullEquation,
      double[] nullStart) {
    Solution nullFit = NewtonSolver.solve(nullEquation, nullStart);
    return new BlockFit(
        status,
        share,
        beta,
        sums,
        new SamplingError(problem, sample, anchor, beta),
        nullFit.beta,
        nullFit.status == Status.INDEFINITE ? Double.NaN : nullFit.sums.deviance);
  }
}
