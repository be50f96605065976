package io.subglm.fit.inference;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Whether a result can be trusted, and all that its user should know, in words. Immutable. */
public final class Diagnosis implements Serializable {
  private static final long serialVersionUID = 1L;

  /** That of a fit which has converged, and of which nothing is to be said. */
  public static final Diagnosis NONE = new Diagnosis(List.of(), List.of());

  private final List<String> failures;
  private final List<String> cautions;

  private Diagnosis(List<String> failures, List<String> cautions) {
    this.failures = failures;
    this.cautions = cautions;
  }

  /** With a reason why the fit has not converged. */
  public Diagnosis failing(String reason) {
    return new Diagnosis(joined(failures, List.of(reason)), cautions);
  }

  /** The same where the reason is that these rounds were not enough. */
  public Diagnosis failingAfter(int rounds, String reason) {
    return failing(
        "No convergence after " + rounds + (rounds == 1 ? " round: " : " rounds: ") + reason);
  }

  /** With what the user should know even of a fit that has converged. */
  public Diagnosis warning(List<String> further) {
    return new Diagnosis(failures, joined(cautions, further));
  }

  public boolean converged() {
    return failures.isEmpty();
  }

  /** The reasons why the fit did not converge, if any, and then the cautions. */
  public List<String> warnings() {
    return joined(failures, cautions);
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).collect(Collectors.toList());
  }
}
