package io.subglm.study.validation;

import io.subglm.report.layout.Plot;
import io.subglm.study.MonteCarloMean;
import io.subglm.study.TextTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What one part of the validation has found: Markdown, figures, and a verdict on each target. */
final class Section {
  /** The folder of the figures, beside the page. */
  static final String FIGURES = "validation";

  final Map<String, String> figures = new LinkedHashMap<>();
  final List<String> verdicts = new ArrayList<>();

  private final StringBuilder body = new StringBuilder();

  void table(TextTable table) {
    body.append(table.markdown()).append('\n');
  }

  void figure(String name, String title, List<Plot> panels) {
    String file = FIGURES + "/" + name + ".svg";
    figures.put(file, Plot.sheet(title, panels));
    body.append(format("![%s](%s)\n\n", title, file));
  }

  void paragraph(String text) {
    body.append(text).append("\n\n");
  }

  /** Judges values that should all lie from {@code least} to {@code most}. */
  void check(String target, List<Double> values, double least, double most) {
    long met = values.stream().filter(value -> value >= least && value <= most).count();
    double lowest = values.stream().min(Double::compare).orElseThrow();
    double highest = values.stream().max(Double::compare).orElseThrow();
    verdicts.add(
        (met == values.size() ? "Met: " : "Not met: ")
            + target
            + (values.size() == 1
                ? format(" (%s).", number(lowest))
                : format(
                    " (%d of %d cells; from %s to %s).",
                    met, values.size(), number(lowest), number(highest))));
  }

  private static String number(double value) {
    return format(value < 1000 ? "%.3f" : "%,.0f", value);
  }

  String markdown() {
    StringBuilder text = new StringBuilder(body);
    verdicts.forEach(verdict -> text.append("- ").append(verdict).append('\n'));
    return text.toString();
  }

  /** As in "1.18e-03 ± 2%". */
  static String withRelativeError(MonteCarloMean average) {
    return format("%.2e ± %.0f%%", average.value, 100 * average.error / average.value);
  }

  static String withError(MonteCarloMean average) {
    return format("%.3f ± %.3f", average.value, average.error);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is no dependency of ours.
  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
