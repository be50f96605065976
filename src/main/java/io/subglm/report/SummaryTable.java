package io.subglm.report;

import io.subglm.family.Family;
import io.subglm.model.Coefficient;
import io.subglm.model.GroupCounts;
import io.subglm.model.LikelihoodFigures;
import io.subglm.model.Model;
import io.subglm.model.RowCounts;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Option;
import io.subglm.settings.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** A model as text, laid out like R's summary.glm. */
public final class SummaryTable {
  private SummaryTable() {}

  public static String of(Model model) {
    StringBuilder text = new StringBuilder();
    text.append("Formula: ").append(printable(model.formula())).append('\n');
    appendHead(text, model);
    text.append(
        model.isRobust()
            ? "Coefficients, with robust (HC0) standard errors:\n"
            : model.groups().clusters.isEmpty()
                ? "Coefficients:\n"
                : "Coefficients, with standard errors clustered by "
                    + printable(GroupCounts.inWords(model.groups().clusters, "cluster"))
                    + ":\n");
    appendAligned(text, cells(model));
    text.append("---\nSignif. codes:  0 '***' 0.001 '**' 0.01 '*' 0.05 '.' 0.1 ' ' 1\n\n");
    SmoothSection.append(text, model);
    text.append("Dispersion:        ").append(dispersion(model)).append('\n');
    appendDeviance(text, "Null deviance:     ", model.nullDeviance(), model.nullDegreesOfFreedom());
    appendDeviance(text, "Residual deviance: ", model.deviance(), model.residualDegreesOfFreedom());
    likelihoodLines(model)
        .forEach((label, figures) -> text.append(String.format("%-19s%s\n", label + ":", figures)));
    RowCounts rows = model.rows();
    text.append("Rows:              ")
        .append(Figures.count(rows.read()))
        .append(" read, ")
        .append(Figures.count(rows.dropped()))
        .append(" dropped, ")
        .append(Figures.count(rows.used()))
        .append(" used; ")
        .append(Figures.count(rows.sampled()))
        .append(" sampled")
        .append(
            rows.pilot() == 0 && rows.sampled() > 0
                ? ""
                : ", after a pilot of " + Figures.count(rows.pilot()))
        .append('\n');
    text.append("Method:            ")
        .append(model.method())
        .append(", ")
        .append(model.rounds())
        .append(model.rounds() == 1 ? " round" : " rounds")
        .append(model.converged() ? "\n" : ", NOT CONVERGED\n");
    SelectionSection.appendTests(text, model);
    return text.toString();
  }

  /** The lines below the formula that say what was fitted. */
  private static void appendHead(StringBuilder text, Model model) {
    model.completedFormula().ifPresent(formula -> appendLine(text, "Learnt:  ", formula));
    if (model.settings().has(Option.SUBSET)) {
      appendLine(text, "Subset:  ", model.settings().required(Option.SUBSET));
    }
    appendLine(text, "Family:  ", model.family() + ", link " + model.link());
    if (!model.groups().absorbed.isEmpty()) {
      appendLine(text, "Absorbs: ", GroupCounts.inWords(model.groups().absorbed, "level"));
    }
    List<String> levels = model.responseLevels();
    if (model.glm().family().hasClasses()) {
      boolean ordered = model.glm().family() == Family.ORDINAL;
      appendLine(
          text,
          "Classes: ",
          String.join(ordered ? " < " : ", ", levels)
              + (ordered ? "" : " (the first is the reference)"));
    } else if (model.glm().isJoint()) {
      Option option = model.glm().zeroPart().option();
      appendLine(
          text,
          "Zeros:   ",
          model.settings().required(option)
              + (option == Option.HURDLE
                  ? ", a logit for a count above zero"
                  : ", a logit for an extra zero"));
    } else if (levels.size() > 1) {
      String successes = Words.listed(levels.subList(1, levels.size()));
      appendLine(text, "Success: ", successes + " (failure: " + levels.get(0) + ")");
    }
    text.append('\n');
  }

  private static void appendLine(StringBuilder text, String label, String value) {
    text.append(label).append(printable(value)).append('\n');
  }

  /** The label and the figures of each line that the model's likelihood gives. */
  static Map<String, String> likelihoodLines(Model model) {
    LikelihoodFigures figures = model.likelihood();
    Map<String, String> lines = new LinkedHashMap<>();
    if (Double.isFinite(figures.thetaStandardError)) {
      lines.put(
          "Theta",
          Figures.significant(figures.theta, 6)
              + ", standard error "
              + Figures.significant(figures.thetaStandardError, 4));
    }
    if (Double.isFinite(figures.powerStandardError)) {
      lines.put(
          "Variance power",
          Figures.significant(figures.power, 6)
              + ", standard error "
              + Figures.significant(figures.powerStandardError, 4));
    }
    if (Double.isFinite(figures.logLikelihood)) {
      lines.put(
          "Log-likelihood",
          String.format(
              Locale.ROOT,
              "%.1f, AIC %.1f, BIC %.1f",
              figures.logLikelihood,
              figures.aic,
              figures.bic));
    }
    if (Double.isFinite(model.smooths().edf)) {
      lines.put(
          "Effective df",
          String.format(Locale.ROOT, "%.2f, for the whole model", model.smooths().edf));
    }
    lines.putAll(SelectionSection.penaltyLines(model));
    return lines;
  }

  static String dispersion(Model model) {
    return model.dispersion() == 1 ? "1" : Figures.significant(model.dispersion(), 6);
  }

  /**
   * The table's header and rows, without the smooths' columns. The last cell holds the stars, or
   * why there is no estimate.
   */
  static List<List<String>> cells(Model model) {
    String test = model.usesT() ? "t" : "z";
    List<List<String>> cells = new ArrayList<>();
    cells.add(
        List.of(
            "",
            "Estimate",
            "Std. Error",
            "Subs. Error",
            test + " value",
            "Pr(>|" + test + "|)",
            ""));
    for (Coefficient coefficient : model.plainCoefficients()) {
      double p = coefficient.pValue();
      String mark =
          coefficient.status() != Coefficient.Status.ESTIMATED
              ? Words.of(coefficient.status())
              : stars(p);
      cells.add(
          List.of(
              printable(coefficient.name()),
              Figures.significant(coefficient.estimate(), 6),
              Figures.significant(coefficient.standardError(), 4),
              Figures.significant(coefficient.subsamplingError(), 2),
              Figures.significant(coefficient.statistic(), 4),
              Figures.pValue(p),
              mark));
    }
    return cells;
  }

  static String stars(double p) {
    return p < 0.001 ? "***" : p < 0.01 ? "**" : p < 0.05 ? "*" : p < 0.1 ? "." : "";
  }

  /** Users' text with control characters, which a terminal would obey, turned into spaces. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }

  static void appendAligned(StringBuilder text, List<List<String>> cells) {
    int last = cells.get(0).size() - 1;
    int[] widths =
        IntStream.range(0, last)
            .map(j -> cells.stream().mapToInt(row -> row.get(j).length()).max().orElse(0))
            .toArray();
    for (List<String> row : cells) {
      StringBuilder line =
          new StringBuilder(row.get(0)).append(" ".repeat(widths[0] - row.get(0).length()));
      for (int j = 1; j < last; j++) {
        line.append(" ".repeat(2 + widths[j] - row.get(j).length())).append(row.get(j));
      }
      text.append(line.append(' ').append(row.get(last)).toString().stripTrailing()).append('\n');
    }
  }

  private static void appendDeviance(
      StringBuilder text, String label, double deviance, long degreesOfFreedom) {
    text.append(label)
        .append(Figures.significant(deviance, 7))
        .append(" on ")
        .append(Figures.count(degreesOfFreedom))
        .append(" degrees of freedom\n");
  }
}
