package io.subglm.report;

import io.subglm.fit.inference.SmoothFigures;
import io.subglm.fit.round.RandomEffects;
import io.subglm.linalg.Vectors;
import io.subglm.model.Model;
import io.subglm.report.layout.Axis;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.Page;
import io.subglm.report.layout.Plot;
import io.subglm.report.layout.Svg;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The part of a summary or a report that shows the smooths and the random effects. */
final class SmoothSection {
  /** More points than this only blacken a plot. */
  private static final int MOST_POINTS = 3000;

  private SmoothSection() {}

  static void append(StringBuilder text, Model model) {
    if (!model.smooths().terms.isEmpty()) {
      text.append("Smooth terms:\n");
      SummaryTable.appendAligned(text, smoothCells(model));
      text.append('\n');
    }
    if (!model.smooths().deviations.isEmpty()) {
      text.append("Random effects:\n");
      SummaryTable.appendAligned(text, randomCells(model));
      text.append('\n');
    }
  }

  static void addTables(Page page, Model model) {
    if (!model.smooths().terms.isEmpty()) {
      page.heading("Smooth terms")
          .table(smoothCells(model))
          .note(
              "edf is a smooth's effective degrees of freedom: 1 for a straight line, and more the more it bends. The test is of a smooth that is zero everywhere, and is approximate.");
    }
  }

  private static List<List<String>> smoothCells(Model model) {
    List<List<String>> cells = new ArrayList<>(List.of(List.of("", "edf", "sp", "p-value", "")));
    for (SmoothFigures smooth : model.smooths().terms) {
      cells.add(
          List.of(
              SummaryTable.printable(smooth.term),
              String.format(Locale.ROOT, "%.2f", smooth.edf),
              Arrays.stream(smooth.parameters)
                  .mapToObj(sp -> Figures.significant(sp, 3))
                  .collect(Collectors.joining(", ")),
              Figures.pValue(smooth.pValue),
              SummaryTable.stars(smooth.pValue)));
    }
    return cells;
  }

  private static List<List<String>> randomCells(Model model) {
    List<List<String>> cells = new ArrayList<>(List.of(List.of("", "Levels", "Std. Dev.", "")));
    model
        .smooths()
        .deviations
        .forEach(
            (name, deviation) ->
                cells.add(
                    List.of(
                        SummaryTable.printable(name),
                        Figures.count(model.groups().random.getOrDefault(name, 0L)),
                        Figures.significant(deviation, 4),
                        "")));
    return cells;
  }

  static void addRandomEffects(Page page, Model model, List<RandomEffects> factors) {
    if (factors.isEmpty()) {
      return;
    }
    page.heading("Random effects")
        .table(randomCells(model))
        .note(
            "A level's credibility is the weight that its own rows have in its effect; the rest goes to the effect 0 of a new level. The dashed lines would hold 95% of the effects if those were normal. effects.csv lists them all.");
    for (RandomEffects factor : factors) {
      int stride = 1 + (factor.effects.length - 1) / MOST_POINTS;
      page.figure(plot(factor, stride), stride == 1 ? "" : "One level in " + stride + " is shown.");
    }
  }

  /** An estimated effect has the variance σ² times its credibility. */
  private static String plot(RandomEffects factor, int stride) {
    int[] shown =
        IntStream.range(0, factor.effects.length).filter(level -> level % stride == 0).toArray();
    double[] effects = Arrays.stream(shown).mapToDouble(level -> factor.effects[level]).toArray();
    double[] shares = IntStream.rangeClosed(0, 50).mapToDouble(k -> k * k / 2500.0).toArray();
    double[] upper =
        Arrays.stream(shares).map(share -> 1.96 * factor.deviation * Math.sqrt(share)).toArray();
    double[] lower = Vectors.scaled(-1, upper);
    return new Plot(
            factor.name,
            Axis.linear("credibility", shares),
            Axis.linear("effect on the linear predictor", effects, upper, lower))
        .line(shares, upper, Svg.INK, true)
        .line(shares, lower, Svg.INK, true)
        .points(
            Arrays.stream(shown).mapToDouble(level -> factor.credibility[level]).toArray(),
            effects,
            Svg.colour(0) + "90",
            shown.length > 100 ? 1.8 : 3)
        .toString();
  }
}
