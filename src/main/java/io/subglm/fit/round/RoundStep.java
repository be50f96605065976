package io.subglm.fit.round;

import static java.util.Objects.requireNonNull;

import io.subglm.fit.inference.Aggregate;
import io.subglm.sampling.importance.Cap;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import org.jspecify.annotations.Nullable;

/** One round, which is jobs 2 and 3. Each estimator says how the blocks' fits are judged. */
public abstract class RoundStep implements Step<FitResult> {
  private static final long serialVersionUID = 1L;

  public final Round round;
  public final Pilot pilot;

  protected RoundStep(Round round, Pilot pilot) {
    this.round = round;
    this.pilot = pilot;
  }

  /** Adds to the combination whatever counts beside the blocks. */
  protected void seed(Aggregate aggregate) {}

  /** The step as it stands once its scan is over. Its round is {@link Round#settledBy} the scan. */
  protected RoundStep settledBy(ScanTotals scan) {
    return this;
  }

  /** Ends the fit, or plans another round. */
  protected abstract Outcome<FitResult> judge(Combination combination);

  /** This step, after the scan for Theorem 3's threshold where {@code --cap exact} asks for one. */
  public final Step<FitResult> withExactCap() {
    return round.draw.problem.options.cap == Cap.EXACT ? new ExactCapStep(this) : this;
  }

  @Override
  public final Scan scan() {
    return round;
  }

  @Override
  public final Gatherer<Outcome<FitResult>> conclusion() {
    return new Gatherer<>() {
      private RoundStep settled = RoundStep.this;
      private @Nullable Combination combination;

      @Override
      public void accept(Object parcel) {
        BlockResult block = (BlockResult) parcel;
        if (combination == null) {
          settled = settledBy(block.scan);
          combination = new Combination(settled.round, settled.pilot);
          settled.seed(combination.aggregate);
        }
        combination.add(block);
      }

      @Override
      public Outcome<FitResult> finish() {
        return settled.judge(requireNonNull(combination, "no block was fitted"));
      }
    };
  }
}
