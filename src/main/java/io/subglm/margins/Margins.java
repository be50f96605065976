package io.subglm.margins;

import io.subglm.error.InputException;
import io.subglm.model.Model;
import io.subglm.predict.Parameters;
import io.subglm.predict.PredictionSummary;
import io.subglm.predict.Predictor;
import io.subglm.report.layout.Figures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The result of {@code margins}. docs/margins.md describes it. */
public final class Margins {
  /** By group, term and level. */
  public final List<Margin> effects = new ArrayList<>();

  /** By group. */
  public final List<Margin> means = new ArrayList<>();

  /** By column, why it has no effect. */
  public final Map<String, String> omitted;

  public final List<String> warnings;
  public final Model model;
  final long rowsRead;

  /** The column of --by. */
  final @Nullable String by;

  /** Empty where the model has a mean. */
  final List<String> classes;

  private final Parameters parameters;

  /** {@code cautions} are what is known against the input and the options. */
  public Margins(Model model, MarginsStep step, MarginSums sums, List<String> cautions) {
    this.model = model;
    parameters = new Parameters(model, step.design, true);
    classes = step.classes;
    by = step.by == null ? null : step.by.column.name();
    omitted = new LinkedHashMap<>(step.omitted);
    warnings = new ArrayList<>(cautions);
    PredictionSummary predictions = new PredictionSummary(model, step.plan, false);
    sums.tallies.forEach(predictions::accept);
    rowsRead = predictions.rowsRead();
    warnings.addAll(predictions.warnings());
    warnOfRows(sums.withoutWeight, "no usable response or weight");
    warnOfRows(sums.withoutGroup, "no value of '" + by + "'");
    sums.groups.values().removeIf(group -> group.rows == 0);
    if (sums.groups.isEmpty()) {
      throw new InputException(
          ("none of the "
                  + Figures.count(rowsRead)
                  + " rows that were read is in the subset and usable. "
                  + String.join(" ", warnings))
              .strip());
    }
    checkTerms(step, sums);
    List<String> values = new ArrayList<>(sums.groups.keySet());
    for (String value : step.by == null ? values : step.by.sorted(values)) {
      add(by == null ? null : value, sums.of(value), step.terms);
    }
    if (model.selection().isPenalised()) {
      warnings.add("A fit with --lambda has no standard errors, and nor have its margins.");
    } else if (Stream.concat(effects.stream(), means.stream())
        .anyMatch(margin -> Double.isNaN(margin.standardError))) {
      warnings.add(
          "Some standard errors are missing: the model's covariance gives no positive variance for them, or a column lies so far from zero that rounding swamps it.");
    }
  }

  static String withoutEffect(String term, String reason) {
    return "'" + term + "' has no marginal effect: " + reason;
  }

  private void warnOfRows(long rows, String lack) {
    if (rows > 0) {
      warnings.add("Rows that are left out, having " + lack + ": " + Figures.count(rows) + ".");
    }
  }

  private void checkTerms(MarginsStep step, MarginSums sums) {
    List<Sum> ofMeans =
        sums.groups.values().stream()
            .flatMap(group -> Arrays.stream(group.means))
            .collect(Collectors.toList());
    if (!areFinite(ofMeans)) {
      throw new InputException(
          "the "
              + model.link()
              + " link gives some rows no finite mean, so there is no average; predict shows which, and --subset can leave them out");
    }
    warnOfRange(ofMeans, "In some rows");
    for (int t = 0; t < step.terms.size(); t++) {
      MarginTerm term = step.terms.get(t);
      List<Sum> own = new ArrayList<>();
      for (MarginSums.Group group : sums.groups.values()) {
        own.addAll(Arrays.asList(group.sums[t]));
      }
      if (areFinite(own)) {
        warnOfRange(own, "At some level of '" + term.name() + "'");
      } else {
        omitted.put(term.name(), term.whyUndefined());
      }
    }
    step.checkOmitted(omitted);
    omitted.forEach((term, reason) -> warnings.add(withoutEffect(term, reason) + "."));
  }

  private static boolean areFinite(List<Sum> sums) {
    return sums.stream().allMatch(sum -> Double.isFinite(sum.value));
  }

  private void warnOfRange(List<Sum> sums, String where) {
    if (sums.stream().anyMatch(sum -> sum.outOfRange > 0)) {
      warnings.add(
          where
              + " the model gives a mean that is not "
              + model.glm().range()
              + ", and the averages include it.");
    }
  }

  private void add(@Nullable String value, MarginSums.Group group, List<MarginTerm> terms) {
    for (int q = 0; q < group.means.length; q++) {
      means.add(average(value, group, null, q, group.means[q]));
    }
    for (int t = 0; t < terms.size(); t++) {
      for (int k = 0; !omitted.containsKey(terms.get(t).name()) && k < group.sums[t].length; k++) {
        effects.add(average(value, group, terms.get(t), k, group.sums[t][k]));
      }
    }
  }

  /** The delta method: with g the mean gradient, the error is √(g' V g). */
  private Margin average(
      @Nullable String value,
      MarginSums.Group group,
      @Nullable MarginTerm term,
      int place,
      Sum sum) {
    double[] gradient = Arrays.stream(sum.gradient).map(total -> total / group.weight).toArray();
    double reach = 0;
    for (int j = 0; j < gradient.length; j++) {
      // A coefficient without an error makes this NaN, and so the result.
      reach += Math.abs(gradient[j]) * parameters.errors[j];
    }
    double error = Predictor.standardError(parameters.covariance().quadratic(gradient), reach);
    int outcomes = group.means.length;
    return new Margin(
        value,
        term,
        place / outcomes,
        classes.isEmpty() ? null : classes.get(place % outcomes),
        group.rows,
        sum.value / group.weight,
        error);
  }

  /** The rows in the averages. */
  public long rowsUsed() {
    return means.stream().mapToLong(mean -> mean.rows).sum() / Math.max(1, classes.size());
  }
}
