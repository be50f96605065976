package io.subglm.fit.absorb;

import static java.util.Objects.requireNonNull;

import io.subglm.fit.inference.Hypothesis;
import io.subglm.fit.inference.Refits;
import io.subglm.fit.inference.TermTest;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.shared.SharedRows;
import io.subglm.fit.shared.SharedScan;
import io.subglm.settings.Words;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The likelihood-ratio tests of a fit with absorbed effects. The terms' fits share their reads. */
final class RestrictedFits implements Step<FitResult> {
  private static final long serialVersionUID = 1L;

  /** The sums of the fits in one read may take this much: an eighth of a task's usual heap. */
  private static final long SHARED_BYTES = 128L << 20;

  private final FitResult full;
  private final List<Hypothesis> hypotheses;
  private final long atOnce;

  /** By hypothesis: the next round of a fit that has not ended, or else its deviance. */
  private final Map<Integer, Step<Double>> open = new TreeMap<>();

  private final double[] deviances;
  private int scans;

  private RestrictedFits(FitResult full, LevelSums sums) {
    this.full = full;
    hypotheses = Hypothesis.ofTerms(full.estimate);
    deviances = new double[hypotheses.size()];
    atOnce = Math.max(1, SHARED_BYTES / Capacity.bytesOfFit(sums.layout, sums.pairs));
  }

  /** From the full fit's last round, which read at this point. */
  static Outcome<FitResult> after(
      FitResult full, LevelSums sums, Direction direction, double[] point) {
    RestrictedFits fits = new RestrictedFits(full, sums);
    for (int t = 0; t < fits.deviances.length; t++) {
      Hypothesis hypothesis = fits.hypotheses.get(t);
      fits.note(
          t,
          hypothesis.degreesOfFreedom == 0
              ? Outcome.done(full.estimate.totals.deviance)
              : RestrictedRound.begin(
                  sums.layout, full.estimate, hypothesis.constraint, direction, point));
    }
    return fits.goOn();
  }

  private void note(int t, Outcome<Double> outcome) {
    open.compute(t, (unused, last) -> outcome.next().orElse(null));
    deviances[t] = outcome.next().isPresent() ? Double.NaN : outcome.result();
  }

  private List<Integer> due() {
    return open.keySet().stream().limit(atOnce).collect(Collectors.toList());
  }

  @Override
  public SharedScan scan() {
    Map<Integer, Scan> due = new TreeMap<>();
    due().forEach(t -> due.put(t, requireNonNull(open.get(t)).scan()));
    return new SharedScan(
        due, new SharedRows(List.of(), null, List.of(""), due.size(), RowTally.NO_LIMIT), 0);
  }

  @Override
  public Gatherer<Outcome<FitResult>> conclusion() {
    return scan()
        .gatherer()
        .map(
            parts -> {
              due().forEach(t -> note(t, parts.conclude(t, requireNonNull(open.get(t)))));
              scans++;
              return goOn();
            });
  }

  private Outcome<FitResult> goOn() {
    if (!open.isEmpty()) {
      return Outcome.goOn(this);
    }
    List<TermTest> tests = new ArrayList<>();
    List<String> failed = new ArrayList<>();
    for (int t = 0; t < deviances.length; t++) {
      double change = Math.max(0, deviances[t] - full.estimate.totals.deviance);
      tests.add(hypotheses.get(t).likelihoodRatio(change / full.estimate.dispersion()));
      if (Double.isNaN(change)) {
        failed.add(hypotheses.get(t).term);
      }
    }
    return Outcome.done(
        full.with(new Refits(tests, List.of(), scans))
            .warning(
                failed.isEmpty()
                    ? List.of()
                    : List.of(
                        "These terms have no test, since the fit without them did not converge: "
                            + Words.listed(failed)
                            + ". Raise --max-rounds.")));
  }
}
