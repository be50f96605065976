package io.subglm.model;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.GroupColumn;
import io.subglm.family.Family;
import io.subglm.fit.many.ManyResult;
import io.subglm.fit.many.Member;
import io.subglm.fit.round.FitResult;
import io.subglm.settings.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * Lays many fits out as one models.json has them, one model at a time. It lists the formulas of
 * --models, or the groups of one formula. With both, each formula's folder has such a list of
 * groups.
 */
public final class SetAssembler {
  /** The figures that add up over groups, since their models are fitted to different rows. */
  private static final List<String> ADDITIVE = List.of("deviance", "aic", "bic");

  private final ManyResult result;
  private final Provenance provenance;
  private final Collection<String> files;
  private final Receiver receiver;

  /** The list's folder within the result, as "" or "name/". */
  private final String parent;

  private final FolderNames folders;
  private final List<Map<String, Object>> entries = new ArrayList<>();

  /** By warning: whose it is. */
  private final Map<String, List<String>> warned = new LinkedHashMap<>();

  /** What makes likelihoods comparable, each with the models that have it. */
  private final Map<Long, List<String>> byRowsUsed = new LinkedHashMap<>();

  private final Set<List<Map<String, Long>>> missing = new HashSet<>();
  private final Set<String> responses = new LinkedHashSet<>();

  /** By formula: the classes of all its groups. */
  private final Map<String, List<String>> classes = new HashMap<>();

  /** Receives what is to be written. Folders are given from the result's own. */
  public interface Receiver {
    void model(Member member, String folder, Model model, FitResult fit);

    /**
     * The list of the models since the last list, or at last that of the whole result. {@code
     * prefix} is "" or "name/".
     */
    void list(String prefix, ModelSet set) throws IOException;
  }

  private SetAssembler(
      ManyResult result,
      Provenance provenance,
      Collection<String> files,
      Receiver receiver,
      String parent) {
    this.result = result;
    this.provenance = provenance;
    this.files = files;
    this.receiver = receiver;
    this.parent = parent;
    folders = new FolderNames(files);
  }

  /** {@code files} are those that will lie beside the models' folders. */
  public static void assemble(
      ManyResult result, Provenance provenance, Collection<String> files, Receiver receiver)
      throws IOException {
    SetAssembler all = new SetAssembler(result, provenance, files, receiver, "");
    if (result.hasNamedModels() && result.by != null) {
      for (List<Member> groups :
          result.members.stream()
              .collect(
                  Collectors.groupingBy(
                      member -> member.model, LinkedHashMap::new, Collectors.toList()))
              .values()) {
        all.addGroups(groups);
      }
    } else {
      result.members.forEach(all::addModel);
    }
    all.finish(result.hasNamedModels());
  }

  private ModelSet finish(boolean ofFormulas) throws IOException {
    if (ofFormulas) {
      entries.sort(
          Comparator.comparingDouble(figure("aic")).thenComparingDouble(figure("deviance")));
    }
    ModelSet set = ModelSet.of(entries, ofFormulas, result.by, warnings(ofFormulas));
    receiver.list(parent, set);
    return set;
  }

  private Map<String, Object> addEntry(String name, Member member) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("name", name);
    entry.put("folder", "");
    entry.put("formula", member.formula);
    entry.put("converged", false);
    entries.add(entry);
    return entry;
  }

  private void addFailure(String name, String label, Member member) {
    addEntry(name, member).put("error", member.failure());
    warn(label, "No fit was possible: " + member.failure() + ".");
  }

  private void addModel(Member member) {
    GroupColumn by = result.by;
    String name = by == null ? member.model : member.group;
    String label = by == null ? name : by.column.name() + "=" + name;
    FitResult fit = member.result().orElse(null);
    if (fit == null) {
      addFailure(name, label, member);
      return;
    }
    String folder = by == null ? folders.next(name) : folders.next(by.column.name(), name);
    Model model =
        ModelAssembler.assemble(
            fit.warning(result.unrouted.cautions()).warning(absentClasses(member, fit)),
            provenance,
            by == null ? Map.of() : Map.of("by", by.column.name(), "by_value", name));
    Map<String, Object> entry = addEntry(name, member);
    entry.put("folder", folder);
    describe(model, fit, entry);
    // Where the formula has the column of --by, every group warns that it has one level.
    String own = "only the level '" + name + "'";
    model.warnings().forEach(warning -> warn(label, warning.replace(own, "only one level")));
    noteRows(label, model.rows().used(), List.of(fit));
    receiver.model(member, parent + folder, model, fit);
  }

  /** A group's model knows only the classes of its own rows. */
  private List<String> absentClasses(Member member, FitResult fit) {
    if (!fit.problem.options.glm.family().hasClasses()) {
      return List.of();
    }
    List<String> own = fit.problem.design.classes();
    List<String> all =
        classes.computeIfAbsent(
            member.model,
            model ->
                Design.classesOf(
                    result.members.stream()
                        .filter(other -> other.model.equals(model))
                        .flatMap(other -> other.result().stream())
                        .map(other -> other.problem.design)
                        .collect(Collectors.toList())));
    List<String> absent =
        all.stream().filter(label -> !own.contains(label)).collect(Collectors.toList());
    return absent.isEmpty()
        ? List.of()
        : List.of(
            "No row of this group has the class "
                + Words.listed(absent)
                + ", which other groups have, so its model leaves it out"
                + (fit.problem.options.glm.family() == Family.MULTINOMIAL
                        && absent.contains(all.get(0))
                    ? ", and sets the others against " + own.get(0) + " and not " + all.get(0)
                    : "")
                + ".");
  }

  /** Adds one formula's groups as one entry. */
  private void addGroups(List<Member> groups) throws IOException {
    Member first = groups.get(0);
    List<FitResult> fits =
        groups.stream().flatMap(group -> group.result().stream()).collect(Collectors.toList());
    if (fits.isEmpty()) {
      addFailure(first.model, first.model, first);
      return;
    }
    String folder = folders.next(first.model);
    SetAssembler inner = new SetAssembler(result, provenance, files, receiver, folder + "/");
    groups.forEach(inner::addModel);
    ModelSet set = inner.finish(false);
    long rows = (long) inner.total("rows_used");
    Map<String, Object> entry = addEntry(first.model, first);
    entry.put("folder", folder);
    entry.put("converged", set.converged());
    entry.put("rounds", set.rounds());
    entry.put("rows_used", rows);
    entry.put("coefficients", (long) inner.total("coefficients"));
    ADDITIVE.forEach(figure -> entry.put(figure, inner.total(figure)));
    set.warnings().forEach(warning -> warn(first.model, warning));
    noteRows(first.model, rows, fits);
  }

  /** Over the models that were fitted. */
  private double total(String figure) {
    return entries.stream()
        .mapToDouble(entry -> ((Number) entry.getOrDefault(figure, 0)).doubleValue())
        .sum();
  }

  private void noteRows(String label, long used, List<FitResult> fits) {
    byRowsUsed.computeIfAbsent(used, unused -> new ArrayList<>()).add(label);
    missing.add(
        fits.stream()
            .map(fit -> Map.copyOf(fit.tally.missingByColumn()))
            .collect(Collectors.toList()));
    responses.add(fits.get(0).problem.design.frame().formula().response().toString());
  }

  private static void describe(Model model, FitResult fit, Map<String, Object> entry) {
    entry.put("converged", model.converged());
    entry.put("rounds", model.rounds());
    entry.put("rows_used", model.rows().used());
    entry.put("coefficients", Math.round(fit.estimate.edf()));
    entry.put("deviance", model.deviance());
    entry.put("aic", model.likelihood().aic);
    entry.put("bic", model.likelihood().bic);
  }

  /** NaN sorts last. */
  private static ToDoubleFunction<Map<String, Object>> figure(String name) {
    return entry -> (Double) entry.getOrDefault(name, Double.NaN);
  }

  private void warn(String label, String warning) {
    warned.computeIfAbsent(warning, unused -> new ArrayList<>()).add(label);
  }

  /** A warning that several models share stands once. */
  private List<String> warnings(boolean ofFormulas) {
    List<String> warnings = ofFormulas ? obstaclesToRanking() : rowsInNoGroup();
    warned.forEach(
        (warning, labels) ->
            warnings.add(
                labels.size() == entries.size() && labels.size() > 1
                    ? warning
                    : Words.listed(labels) + ": " + warning));
    return warnings;
  }

  private List<String> rowsInNoGroup() {
    List<String> warnings = new ArrayList<>();
    result
        .unrouted
        .missingByColumn()
        .forEach(
            (column, rows) ->
                warnings.add(
                    String.format(
                        Locale.ROOT,
                        "%,d %s in no model, since '%s' is missing.",
                        rows,
                        rows == 1 ? "row is" : "rows are",
                        column)));
    return warnings;
  }

  private List<String> obstaclesToRanking() {
    List<String> obstacles = new ArrayList<>();
    String advice = " A --subset with !is.na() gives them the same rows.";
    if (byRowsUsed.size() > 1) {
      obstacles.add(
          "The models used different rows, so their AIC and deviance cannot be compared: "
              + byRowsUsed.entrySet().stream()
                  .map(
                      rows ->
                          String.format(
                              Locale.ROOT,
                              "%,d for %s",
                              rows.getKey(),
                              Words.listed(rows.getValue())))
                  .collect(Collectors.joining("; "))
              + "."
              + advice);
    } else if (missing.size() > 1) {
      obstacles.add(
          "The models dropped as many rows, but for different columns, so they may have used different rows."
              + advice);
    }
    if (entries.size() > 1 && entries.stream().mapToDouble(figure("aic")).allMatch(Double::isNaN)) {
      obstacles.add(
          "This family has no AIC, so the models are ranked by their deviance on the fitted rows, which always favours more coefficients. To choose among them, evaluate each on held-out rows.");
    }
    if (responses.size() > 1) {
      obstacles.add(
          "The models have different responses, so their AIC and deviance cannot be compared: "
              + Words.listed(new ArrayList<>(responses))
              + ".");
    }
    return obstacles;
  }
}
