package io.subglm.evaluate.drift;

import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.family.ZeroPart;
import io.subglm.formula.syntax.Formula;
import io.subglm.model.Coefficient;
import io.subglm.model.Json;
import io.subglm.model.Model;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Option;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The result of {@code diff}: how a model differs from an earlier one. docs/diff.md has its files.
 */
public final class ModelDiff {
  public static final String JSON = "diff.json";

  /** In the new model's order. */
  public final List<Shift> shifts = new ArrayList<>();

  public final List<String> warnings = new ArrayList<>();

  /** A sentence for the limit, if it was exceeded. */
  public final List<String> limitsExceeded = new ArrayList<>();

  final String oldName;
  final String newName;
  final Model before;
  final Model now;
  final Limit limit;

  /** By factor of both models: the levels that only one of them has. */
  private final Map<String, List<String>> levelsAdded;

  private final Map<String, List<String>> levelsRemoved;

  public ModelDiff(String oldName, Model before, String newName, Model now, Limit limit) {
    this.oldName = oldName;
    this.newName = newName;
    this.before = before;
    this.now = now;
    this.limit = limit;
    if (!before.link().equals(now.link())) {
      throw new InputException(
          "the models have the "
              + before.link()
              + " and the "
              + now.link()
              + " link, so their coefficients do not compare");
    }
    Map<String, Coefficient> earlier = coefficientsOf(before);
    coefficientsOf(now)
        .forEach(
            (name, one) -> {
              Coefficient old = earlier.get(name);
              if (old != null) {
                shifts.add(new Shift(old, one));
              }
            });
    levelsAdded = levelsOnlyIn(now, before);
    levelsRemoved = levelsOnlyIn(before, now);
    warnOfModels();
    warnOfMeanings();
    if (limit.isSet()
        && shifts.stream().noneMatch(one -> one.now.standardError() >= 0)
        && now.converged()) {
      throw new InputException(
          Option.MAX_SHIFT.flag()
              + " needs standard errors, and "
              + newName
              + " has none for a coefficient of both models");
    }
    largestFirst().stream()
        .findFirst()
        .flatMap(one -> limit.check("The shift of " + one.name, one.inErrors()))
        .ifPresent(limitsExceeded::add);
  }

  /** An aliased coefficient is no part of its model. */
  private static Map<String, Coefficient> coefficientsOf(Model model) {
    Map<String, Coefficient> byName = new LinkedHashMap<>();
    for (Coefficient one : model.coefficients()) {
      if (one.status() != Coefficient.Status.ALIASED) {
        // The level b1 of a and the level 1 of ab are both ab1.
        String key = one.name();
        while (byName.putIfAbsent(key, one) != null) {
          key += "'";
        }
      }
    }
    return byName;
  }

  private static List<String> termsOf(Model model) {
    ModelFrame frame = model.design(false, false).frame();
    List<String> terms = new ArrayList<>(frame.hasIntercept() ? List.of("(Intercept)") : List.of());
    for (int[] term : frame.terms()) {
      terms.add(
          Arrays.stream(term)
              .mapToObj(v -> frame.variables().get(v).name())
              .collect(Collectors.joining(":")));
    }
    for (int o = 0; o < frame.offsetCount(); o++) {
      terms.add(frame.variables().get(frame.predictorCount() + o).name());
    }
    frame.absorbed().forEach(factor -> terms.add("| " + factor));
    return terms;
  }

  private static List<String> without(Collection<String> all, Collection<String> others) {
    Set<String> known = new HashSet<>(others);
    return all.stream().filter(one -> !known.contains(one)).collect(Collectors.toList());
  }

  private static Map<String, List<String>> levelsOnlyIn(Model one, Model other) {
    Map<String, List<String>> only = new LinkedHashMap<>();
    one.levels()
        .forEach(
            (factor, levels) ->
                only.put(factor, without(levels, other.levels().getOrDefault(factor, levels))));
    only.values().removeIf(List::isEmpty);
    return only;
  }

  private void warnOfModels() {
    if (!before.converged()) {
      warnings.add(oldName + " did not converge.");
    }
    if (!now.converged()) {
      warnings.add(newName + " did not converge.");
    }
    Map<String, Function<Model, String>> facts = new LinkedHashMap<>();
    facts.put(
        "families",
        model ->
            model.family()
                + (model.glm().zeroPart() == ZeroPart.NONE
                    ? ""
                    : " with " + model.glm().jointOption()));
    facts.put("responses", model -> Formula.parse(model.formula()).response().toString());
    facts.put("weights", model -> model.settings().text(Option.WEIGHTS, "none"));
    facts.put("subsets", model -> model.settings().text(Option.SUBSET, "none"));
    facts.forEach(
        (what, of) -> {
          if (!of.apply(before).equals(of.apply(now))) {
            warnings.add(
                "The models differ in their "
                    + what
                    + ": "
                    + of.apply(before)
                    + ", and then "
                    + of.apply(now)
                    + ".");
          }
        });
    if (!before.groups().absorbed.isEmpty() || !now.groups().absorbed.isEmpty()) {
      warnings.add("Absorbed effects and their levels are not compared.");
    }
    if (!before.groups().random.isEmpty() || !now.groups().random.isEmpty()) {
      warnings.add("Random effects and their levels are not compared.");
    }
    long unknown = shifts.stream().filter(one -> Double.isNaN(one.inErrors())).count();
    if (unknown > 0) {
      warnings.add(
          "The shift is not known for "
              + Figures.count(unknown)
              + " of the coefficients, for want of a finite estimate or a standard error.");
    }
  }

  /** A coefficient may keep its name and change its meaning. */
  private void warnOfMeanings() {
    now.levels()
        .forEach(
            (factor, levels) -> {
              String old = before.levels().getOrDefault(factor, levels).get(0);
              if (!old.equals(levels.get(0))) {
                warnings.add(
                    "The reference level of "
                        + factor
                        + " was "
                        + old
                        + " and is "
                        + levels.get(0)
                        + ", which alone shifts its coefficients and the intercept; relevel() keeps one.");
              }
            });
    Map<String, Map<String, double[]>> learnt =
        before.design(true, false).frame().learnt().arguments();
    now.design(true, false)
        .frame()
        .learnt()
        .arguments()
        .forEach(
            (call, arguments) -> {
              Map<String, double[]> old = learnt.getOrDefault(call, arguments);
              if (arguments.entrySet().stream()
                  .anyMatch(one -> !Arrays.equals(one.getValue(), old.get(one.getKey())))) {
                warnings.add(
                    call
                        + " has learnt other knots, breaks or moments, which alone shifts its coefficients and the intercept.");
              }
            });
  }

  List<Shift> largestFirst() {
    return shifts.stream()
        .sorted(Comparator.comparingDouble(Shift::size).reversed())
        .collect(Collectors.toList());
  }

  /** In standard errors, without its sign. NaN where some shift is not known, or there is none. */
  public double largestShift() {
    return shifts.stream().mapToDouble(one -> Math.abs(one.inErrors())).max().orElse(Double.NaN);
  }

  public boolean modelsConverged() {
    return before.converged() && now.converged();
  }

  /** The header, and a row for each coefficient of both models, the largest shift first. */
  public List<List<String>> table() {
    List<List<String>> cells = new ArrayList<>();
    cells.add(List.of("", "Old", "New", "Std. Error", "Shift"));
    for (Shift one : largestFirst()) {
      cells.add(
          List.of(
              one.name,
              Figures.significant(one.before.estimate(), 5),
              Figures.significant(one.now.estimate(), 5),
              Figures.significant(one.now.standardError(), 3),
              Figures.significant(one.inErrors(), 3)));
    }
    return cells;
  }

  /** By field of the JSON: the names that only one model has. */
  private Map<String, List<String>> names() {
    Map<String, List<String>> lists = new LinkedHashMap<>();
    lists.put("terms_added", without(termsOf(now), termsOf(before)));
    lists.put("terms_removed", without(termsOf(before), termsOf(now)));
    lists.put(
        "coefficients_added",
        without(coefficientsOf(now).keySet(), coefficientsOf(before).keySet()));
    lists.put(
        "coefficients_removed",
        without(coefficientsOf(before).keySet(), coefficientsOf(now).keySet()));
    return lists;
  }

  /** A line for the rows, and one for each kind of thing that came or went. */
  public List<String> changes() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "Rows used: "
            + Figures.count(before.rows().used())
            + ", and now "
            + Figures.count(now.rows().used()));
    names()
        .forEach(
            (field, list) -> {
              if (!list.isEmpty()) {
                lines.add(
                    Character.toUpperCase(field.charAt(0))
                        + field.substring(1).replace('_', ' ')
                        + ": "
                        + String.join(", ", list));
              }
            });
    levelsAdded.forEach(
        (factor, levels) ->
            lines.add("Levels added to " + factor + ": " + String.join(", ", levels)));
    levelsRemoved.forEach(
        (factor, levels) ->
            lines.add("Levels removed from " + factor + ": " + String.join(", ", levels)));
    return lines;
  }

  /** Writes diff.json and leaves the stream open. */
  public void writeJson(OutputStream out) throws IOException {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("old", oldName);
    document.put("new", newName);
    document.put("max_shift", largestShift());
    document.put(
        "coefficients", shifts.stream().map(ModelDiff::entryOf).collect(Collectors.toList()));
    document.putAll(names());
    document.put("levels_added", levelsAdded);
    document.put("levels_removed", levelsRemoved);
    document.put("limits_exceeded", limitsExceeded);
    document.put("warnings", warnings);
    Json.write(document, out);
  }

  private static Map<String, Object> entryOf(Shift one) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("name", one.name);
    entry.put("old", one.before.estimate());
    entry.put("new", one.now.estimate());
    entry.put("std_error", one.now.standardError());
    entry.put("shift", one.inErrors());
    return entry;
  }

  public String page() {
    return DiffPage.of(this);
  }
}
