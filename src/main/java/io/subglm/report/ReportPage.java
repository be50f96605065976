package io.subglm.report;

import static io.subglm.report.Escape.markup;

import io.subglm.model.Model;
import io.subglm.model.RowCounts;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.util.List;
import java.util.Map;

/** report.html: one page with no script and nothing to fetch. */
final class ReportPage {
  private static final String STYLE =
      "body{font:15px/1.5 system-ui,sans-serif;color:#222;background:#fff;max-width:980px;margin:2em auto;padding:0 1em}"
          + "h1{font:600 1.35em/1.35 ui-monospace,monospace;margin:0}"
          + "h1,li,th{overflow-wrap:anywhere}"
          + "h2{font-size:1.15em;margin:1.8em 0 .5em;border-bottom:1px solid #ddd}"
          + "table{border-collapse:collapse;font-variant-numeric:tabular-nums}"
          + "th,td{padding:2px 12px;text-align:right}td{white-space:nowrap}"
          + "tbody th{text-align:left;font-weight:400;min-width:8em}"
          + "tbody tr:nth-child(odd){background:#f6f7f9}"
          + "thead th{position:sticky;top:0;background:#fff;white-space:nowrap}"
          + "svg{display:block;max-width:100%;height:auto}"
          + ".plots{display:flex;flex-wrap:wrap;gap:16px}figure{margin:0;max-width:480px}"
          + "figcaption,.note{color:#555;font-size:.9em}"
          + ".warnings{background:#fff4e5;border-left:5px solid #d55e00;padding:.6em 1em;margin-top:1em}"
          + ".warnings h2{border:0;margin:0}.warnings ul{margin:.3em 0}"
          + "pre{background:#f6f7f9;padding:1em;white-space:pre-wrap;overflow-wrap:anywhere}";

  private final StringBuilder html = new StringBuilder();
  private final Model model;

  private ReportPage(Model model) {
    this.model = model;
  }

  static String of(Model model, FittedSample sample) {
    ReportPage page = new ReportPage(model);
    page.addHead();
    page.addWarnings();
    page.addFit();
    page.addCoefficients();
    page.addForest();
    page.addPlots(sample);
    page.addRows();
    page.heading("Repeat this fit").element("pre", commandOf(model.settings()));
    return page.html.append("</body></html>\n").toString();
  }

  private void addHead() {
    html.append("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"/>\n")
        .append(
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\"/>\n")
        .append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n");
    element("title", "subglm: " + model.formula());
    html.append("<style>").append(STYLE).append("</style></head><body>\n");
    element("h1", model.formula());
    note(
        "Family "
            + model.family()
            + ", link "
            + model.link()
            + ". Fitted by subglm's "
            + model.method()
            + " method in "
            + model.rounds()
            + (model.rounds() == 1 ? " round." : " rounds."));
  }

  private void addWarnings() {
    if (!model.warnings().isEmpty()) {
      html.append("<div class=\"warnings\">");
      heading(model.converged() ? "Warnings" : "Not converged: do not rely on these estimates")
          .list(model.warnings());
      html.append("</div>\n");
    }
  }

  private void addFit() {
    heading("Fit").html.append("<table><tbody>\n");
    row(List.of("Rows used", Figures.count(model.rows().used()), ""));
    row(
        List.of(
            "Null deviance",
            Figures.significant(model.nullDeviance(), 7),
            "on " + Figures.count(model.nullDegreesOfFreedom()) + " degrees of freedom"));
    row(
        List.of(
            "Residual deviance",
            Figures.significant(model.deviance(), 7),
            "on " + Figures.count(model.residualDegreesOfFreedom()) + " degrees of freedom"));
    row(List.of("Dispersion", SummaryTable.dispersion(model), ""));
    SummaryTable.likelihoodLines(model)
        .forEach(
            (label, figures) -> {
              String[] parts = figures.split(", ", 2);
              row(List.of(label, parts[0], parts[1]));
            });
    html.append("</tbody></table>\n");
  }

  private void addCoefficients() {
    List<List<String>> cells = SummaryTable.cells(model);
    heading("Coefficients").html.append("<table><thead><tr>");
    for (String title : cells.get(0)) {
      element("th", title);
    }
    html.append("</tr></thead><tbody>\n");
    for (List<String> row : cells.subList(1, cells.size())) {
      row(row);
    }
    html.append("</tbody></table>\n");
    note(
        "Std. Error"
            + (model.isRobust() ? " is robust (HC0), and" : "")
            + " is the distance to expect from the true value. It includes Subs. Error, the distance to expect from a fit to all rows.");
  }

  private void addForest() {
    ForestPlot forest = new ForestPlot(model);
    if (!forest.isEmpty()) {
      heading("Effects")
          .note(
              "The blue line is the 95% interval, with statistical and subsampling error together. The orange bar is the interval of subsampling error alone, and its share is how much of the line it covers. A fit to all rows would have no bar. A number's effect is for one unit of it, and a level's is against the reference level.");
      html.append(forest.draw());
    }
  }

  private void addPlots(FittedSample sample) {
    if (sample.size > 0) {
      SamplePlots plots = new SamplePlots(sample);
      heading("Diagnostics")
          .note(
              "From "
                  + Figures.count(sample.size)
                  + " sampled rows, each weighted by the rows that it stands for.");
      html.append("<div class=\"plots\">\n");
      figure(
          plots.observedAgainstFitted(),
          "Rows are grouped by fitted value. A good fit's groups lie on the dashed line, within their bars of two standard errors.");
      figure(
          plots.residuals(),
          "A curve suggests a missing term or another link, and a fan another family. Counts and yes-or-no responses always form bands.");
      Histogram histogram = new Histogram(sample.observed, sample.counts, sample.size);
      figure(
          histogram.draw(),
          "The rows of the whole table, as the sample estimates them." + histogram.note());
      html.append("</div>\n");
    }
  }

  private void addRows() {
    RowCounts rows = model.rows();
    heading("Rows").html.append("<table><tbody>\n");
    count("Read", rows.read());
    if (rows.outsideSubset() > 0) {
      count("Dropped: outside the subset", rows.outsideSubset());
    }
    for (Map.Entry<String, Long> missing : rows.missing().entrySet()) {
      count("Dropped: " + missing.getKey() + " is missing", missing.getValue());
    }
    if (rows.zeroWeight() > 0) {
      count("Dropped: the weight is zero", rows.zeroWeight());
    }
    if (rows.malformed() > 0) {
      count("Dropped: malformed", rows.malformed());
    }
    count("Used", rows.used());
    count("In the pilot", rows.pilot());
    count("In the last subsample", rows.sampled());
    html.append("</tbody></table>\n");
    if (!rows.malformedRows().isEmpty()) {
      html.append("<details><summary>The first malformed rows</summary>");
      list(rows.malformedRows()).html.append("</details>\n");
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

  private ReportPage element(String tag, String text) {
    html.append('<')
        .append(tag)
        .append('>')
        .append(markup(text))
        .append("</")
        .append(tag)
        .append('>');
    return this;
  }

  private ReportPage heading(String text) {
    return element("h2", text);
  }

  private void note(String text) {
    html.append("<p class=\"note\">").append(markup(text)).append("</p>\n");
  }

  private ReportPage list(List<String> items) {
    html.append("<ul>");
    for (String item : items) {
      element("li", item);
    }
    html.append("</ul>\n");
    return this;
  }

  private void count(String label, long rows) {
    row(List.of(label, Figures.count(rows)));
  }

  private void row(List<String> cells) {
    html.append("<tr>");
    for (int j = 0; j < cells.size(); j++) {
      element(j == 0 ? "th" : "td", cells.get(j));
    }
    html.append("</tr>\n");
  }

  private void figure(String svg, String caption) {
    html.append("<figure>").append(svg);
    element("figcaption", caption).html.append("</figure>\n");
  }
}
