package io.subglm.fit.many;

import io.subglm.error.InputException;
import io.subglm.fit.round.EmptySubset;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Round;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One of many fits: under way, finished, or impossible. */
public final class Member implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Its place among all the fits. */
  public final int number;

  /** The formula's name in the file of --models; else "". */
  public final String model;

  /** The value of the --by column; else "". */
  public final String group;

  public final String formula;

  @Nullable Step<FitResult> step;
  @Nullable FitResult result;
  private boolean outsideSubset;
  String failure = "";

  /** About the most that its sampled rows take. */
  final long sampleBytes;

  Member(
      int number,
      String model,
      String group,
      String formula,
      Step<FitResult> first,
      long sampleBytes) {
    this.sampleBytes = sampleBytes;
    this.number = number;
    this.model = model;
    this.group = group;
    this.formula = formula;
    step = first;
  }

  /** Nothing where there is a {@link #failure}. */
  public Optional<FitResult> result() {
    return Optional.ofNullable(result);
  }

  /** Why the data allowed no fit at all. */
  public String failure() {
    return failure;
  }

  /** Whether --subset leaves out every row, so that the user did not ask for this group at all. */
  boolean isOutsideSubset() {
    return outsideSubset;
  }

  void fail(InputException reason) {
    step = null;
    failure = String.valueOf(reason.getMessage());
    outsideSubset = reason instanceof EmptySubset;
  }

  void advance(Outcome<FitResult> outcome) {
    step = outcome.next().orElse(null);
    result = step == null ? outcome.result() : null;
  }

  /** The coefficients, where they are settled; else zero. */
  int coefficients() {
    if (result != null) {
      return result.problem.order();
    }
    Scan scan = step == null ? null : step.scan();
    return scan instanceof Round ? ((Round) scan).draw.problem.order() : 0;
  }
}
