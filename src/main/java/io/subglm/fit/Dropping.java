package io.subglm.fit;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.round.FitResult;
import io.subglm.settings.Words;
import io.subglm.step.Outcome;
import io.subglm.step.Sequel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** {@code --separation drop}: fits again without the separated rows, until there are none. */
final class Dropping implements Sequel<FitResult, FitResult> {
  private static final long serialVersionUID = 1L;

  /** Begins a fit to a frame's rows. */
  private final Sequel<ModelFrame, FitResult> start;

  /** Of the first fit; empty before it has ended. */
  private final Map<String, List<String>> levels = new LinkedHashMap<>();

  private final Set<String> terms = new LinkedHashSet<>();
  private long rowsLeftOut = -1;

  Dropping(Sequel<ModelFrame, FitResult> start) {
    this.start = start;
  }

  @Override
  public Outcome<FitResult> after(FitResult fit) {
    Design design = fit.problem.design;
    Estimate estimate = fit.estimate;
    if (estimate.identification.hasSeparation() && fit.tally.separated() > rowsLeftOut) {
      Dropping next = new Dropping(start);
      next.levels.putAll(levels.isEmpty() ? design.levels() : levels);
      next.terms.addAll(terms);
      next.terms.addAll(estimate.namesWhere(estimate::isSeparated));
      next.rowsLeftOut = fit.tally.separated();
      return start.after(design.frame().without(new SeparatedRows(estimate))).then(next);
    }
    return Outcome.done(
        fit.tally.separated() > 0
            ? fit.warning(List.of(warning(fit.tally.separated(), design)))
            : fit);
  }

  private String warning(long rows, Design design) {
    List<String> gone = new ArrayList<>();
    levels.forEach(
        (factor, all) ->
            all.stream()
                .filter(level -> !design.levels().getOrDefault(factor, all).contains(level))
                .forEach(level -> gone.add(factor + " " + level)));
    return String.format(
            Locale.ROOT,
            "Separation: %,d %s left out, which only infinite estimates of %s would fit.",
            rows,
            rows == 1 ? "row was" : "rows were",
            Words.listed(List.copyOf(terms)))
        + (gone.isEmpty() ? "" : " No row is left for " + Words.listed(gone) + ".");
  }
}
