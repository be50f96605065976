package io.subglm.report;

import io.subglm.design.encode.Design;
import io.subglm.family.ZeroPart;
import io.subglm.fit.round.FitResult;
import io.subglm.model.Equation;
import io.subglm.model.Model;
import io.subglm.model.RowCounts;
import io.subglm.report.effect.TermPlots;
import io.subglm.report.layout.Escape;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.Page;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** report.html: one page with no script and nothing to fetch. */
final class ReportPage {
  private final Page page;
  private final Model model;

  private ReportPage(Model model) {
    this.model = model;
    page = new Page(model.formula());
  }

  static String of(Model model, FitResult result) {
    ReportPage report = new ReportPage(model);
    report.addHead();
    report.page.warnings(
        model.converged() ? "Warnings" : "Not converged: do not rely on these estimates",
        model.warnings());

    // A fit with absorbed effects draws no rows to take ranges from, but smooths know their own.
    if (model.groups().absorbed.isEmpty() || !model.smooths().terms.isEmpty()) {
      TermPlots.addAll(report.page, model, result);
    }
    SmoothSection.addRandomEffects(report.page, model, result.keyed.random);
    report.addForest();
    if (model.glm().isJoint()) {
      JointDiagnostics.addTo(report.page, result);
    } else {
      report.addPlots(new FittedSample(result));
    }
    report.addFit();
    SelectionSection.addPath(report.page, model, result.refits.path);
    report.addCoefficients();
    SmoothSection.addTables(report.page, model);
    SelectionSection.addTests(report.page, model);
    report.addRows();
    report.page.heading("Repeat this fit").element("pre", commandOf(model.settings()));
    return report.page.toString();
  }

  private void addHead() {
    page.note(
        "Family "
            + model.family()
            + ", link "
            + model.link()
            + (model.glm().zeroPart() == ZeroPart.NONE
                ? ""
                : ", with "
                    + model.glm().jointOption()
                    + " "
                    + model.settings().required(model.glm().zeroPart().option()))
            + ". Fitted by subglm's "
            + model.method()
            + " method in "
            + model.rounds()
            + (model.rounds() == 1 ? " round." : " rounds."));
  }

  private void addFit() {
    List<List<String>> lines = new ArrayList<>();
    lines.add(List.of("Rows used", Figures.count(model.rows().used()), ""));
    lines.add(
        List.of(
            "Null deviance",
            Figures.significant(model.nullDeviance(), 7),
            "on " + Figures.count(model.nullDegreesOfFreedom()) + " degrees of freedom"));
    lines.add(
        List.of(
            "Residual deviance",
            Figures.significant(model.deviance(), 7),
            "on " + Figures.count(model.residualDegreesOfFreedom()) + " degrees of freedom"));
    lines.add(List.of("Dispersion", SummaryTable.dispersion(model), ""));
    SummaryTable.likelihoodLines(model)
        .forEach(
            (label, figures) -> {
              String[] parts = figures.split(", ", 2);
              lines.add(List.of(label, parts[0], parts[1]));
            });
    model
        .groups()
        .absorbed
        .forEach(
            (name, levels) ->
                lines.add(List.of("Absorbed levels", Figures.count(levels), "of " + name)));
    model
        .groups()
        .clusters
        .forEach(
            (name, count) ->
                lines.add(List.of("Errors' clusters", Figures.count(count), "of " + name)));
    page.heading("Fit").facts(lines);
  }

  private void addCoefficients() {
    page.heading("Coefficients").table(SummaryTable.cells(model));
    page.note(
        "Std. Error"
            + (model.isRobust() ? " is robust (HC0), and" : "")
            + " is the distance to expect from the true value. It includes Subs. Error, the distance to expect from a fit to all rows.");
  }

  private void addForest() {
    Design design = model.design(false, false);
    List<ForestPlot> forests =
        Equation.of(model, design).stream()
            .collect(
                Collectors.groupingBy(
                    equation -> equation.link, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .map(equations -> new ForestPlot(model, design, equations))
            .filter(forest -> !forest.isEmpty())
            .collect(Collectors.toList());
    if (!forests.isEmpty()) {
      page.heading("Effects")
          .note(
              "The blue line is the 95% interval, with statistical and subsampling error together. The orange bar is the interval of subsampling error alone, and its share is how much of the line it covers. A fit to all rows would have no bar. A number's effect is for one unit of it, and a level's is against the reference level.");
      forests.forEach(forest -> page.wide(forest.draw()));
    }
  }

  private void addPlots(FittedSample sample) {
    if (sample.size > 0) {
      SamplePlots plots = new SamplePlots(sample);
      page.heading("Diagnostics")
          .note(
              "From "
                  + Figures.count(sample.size)
                  + " sampled rows, each weighted by the rows that it stands for.");
      page.figure(
          plots.observedAgainstFitted(),
          "Rows are grouped by fitted value. A good fit's groups lie on the dashed line, within their bars of two standard errors. The orange part is the error of sampling alone; evaluate has none.");
      page.figure(
          plots.residuals(),
          "A curve suggests a missing term or another link, and a fan another family. Counts and yes-or-no responses always form bands.");
      Histogram histogram = new Histogram(sample.observed, sample.counts, sample.size);
      page.figure(
          histogram.draw(),
          "The rows of the whole table, as the sample estimates them, with two standard errors of sampling."
              + histogram.note());
    }
  }

  private void addRows() {
    RowCounts rows = model.rows();
    List<List<String>> lines = new ArrayList<>();
    lines.add(count("Read", rows.read()));
    if (rows.outsideSubset() > 0) {
      lines.add(count("Dropped: outside the subset", rows.outsideSubset()));
    }
    for (Map.Entry<String, Long> missing : rows.missing().entrySet()) {
      lines.add(count("Dropped: " + missing.getKey() + " is missing", missing.getValue()));
    }
    if (rows.zeroWeight() > 0) {
      lines.add(count("Dropped: the weight is zero", rows.zeroWeight()));
    }
    if (rows.separated() > 0) {
      lines.add(count("Dropped: only an infinite estimate fits", rows.separated()));
    }
    if (rows.malformed() > 0) {
      lines.add(count("Dropped: malformed", rows.malformed()));
    }
    lines.add(count("Used", rows.used()));
    lines.add(count("In the pilot", rows.pilot()));
    lines.add(count("In the last subsample", rows.sampled()));
    page.heading("Rows").facts(lines);
    if (!rows.malformedRows().isEmpty()) {
      page.details("The first malformed rows", () -> page.list(rows.malformedRows()));
    }
  }

  /** The fit's command line, with a new --output so that running it replaces nothing. */
  static String commandOf(Settings settings) {
    StringBuilder command = new StringBuilder("subglm fit");
    for (Map.Entry<Option, String> entry : settings.asMap().entrySet()) {
      Option option = entry.getKey();
      List<String> values =
          option == Option.INPUT
              ? settings.list(option)
              : List.of(
                  option == Option.OUTPUT
                      ? entry.getValue().replaceFirst("/*$", "-again")
                      : entry.getValue());
      for (String value : values) {
        if (!option.isSwitch()) {
          command.append(" \\\n  ").append(option.flag()).append(' ').append(Escape.shell(value));
        } else if (settings.isOn(option)) {
          command.append(" \\\n  ").append(option.flag());
        }
      }
    }
    return command.toString();
  }

  private static List<String> count(String label, long rows) {
    return List.of(label, Figures.count(rows));
  }
}
