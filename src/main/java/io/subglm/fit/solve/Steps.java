package io.subglm.fit.solve;

import java.util.Optional;

/** Where the {@link Solver} gets its steps from. */
interface Steps {
  /** The sums that a step from β needs. */
  Minimum.Evaluation evaluate(double[] beta);

  /** Nothing where these steps lead no further. */
  Optional<Proposal> from(Minimum.Evaluation point);

  /** The penalty that the latest proposal lowers. */
  Penalty penalty();

  /** A step δ, with what it is expected to bring. */
  final class Proposal {
    final double[] step;

    /** δ' H δ of Newton's step from the same point, or a bound on it. */
    final double decrement;

    /** After the step, and without the penalty. */
    final double deviance;

    Proposal(double[] step, double decrement, double deviance) {
      this.step = step;
      this.decrement = decrement;
      this.deviance = deviance;
    }
  }
}
