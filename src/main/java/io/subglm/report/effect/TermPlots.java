package io.subglm.report.effect;

import io.subglm.family.Link;
import io.subglm.fit.round.FitResult;
import io.subglm.formula.syntax.Limits;
import io.subglm.linalg.Vectors;
import io.subglm.model.Equation;
import io.subglm.model.Model;
import io.subglm.report.layout.Axis;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.HeatMap;
import io.subglm.report.layout.LevelPlot;
import io.subglm.report.layout.Page;
import io.subglm.report.layout.Plot;
import io.subglm.report.layout.Svg;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A plot for each effect of a fit, as R's termplot. */
public final class TermPlots {
  private static final int CURVE_POINTS = 120;

  /** The bars of exposure under a curve. They divide its points evenly. */
  private static final int BARS = 20;

  /** The cells along each side of a map. */
  private static final int MAP_CELLS = 36;

  private static final int CURVES_A_PLOT = 4;
  private static final int MOST_CURVES = 24;

  /** No further term is plotted after this many plots, which take about 2 MB. */
  private static final int MOST_PLOTS = 200;

  /** With more classes than have this many sections, each is shown after a click. */
  private static final int SECTIONS_SHOWN = 3;

  private static final int MOST_CELLS = Limits.COEFFICIENTS;

  /**
   * The values at which an interaction's further numbers are held: the least, the middle and the
   * greatest.
   */
  private static final int HELD_VALUES = 3;

  /** Positive numbers that span more than this factor go on a logarithmic axis. */
  private static final double WIDE = 100;

  /** Past this, a ratio says less than its logarithm does. */
  private static final double LARGEST_LOG_RATIO = 30;

  private final SampledRanges ranges;
  private final TermEffects effects;
  private final Link link;
  private final SampledExposure exposure;

  /** The numbers that are only ever 0 or 1, and so are drawn as two levels. */
  private final Set<Dimension> indicators;

  private final String subject;

  /** Those of the model's first linear predictor. */
  TermPlots(Model model, FitResult result) {
    this(
        model,
        result,
        Equation.of(model, result.problem.design).get(0),
        new SampledRanges(result),
        new SampledExposure(result, model.glm().link()));
  }

  /** Adds a section for each of the model's linear predictors that has terms. */
  public static void addAll(Page page, Model model, FitResult result) {
    SampledRanges ranges = new SampledRanges(result);
    SampledExposure exposure = new SampledExposure(result, model.glm().link());
    List<Equation> equations = Equation.of(model, result.problem.design);
    for (Equation equation : equations) {
      TermPlots plots = new TermPlots(model, result, equation, ranges, exposure);
      if (equations.size() <= SECTIONS_SHOWN) {
        plots.addTo(page, MOST_PLOTS / equations.size());
      } else if (!plots.effects.all.isEmpty()) {
        page.details(
            "Terms for " + equation.subject,
            () -> plots.addTo(page, MOST_PLOTS / equations.size()));
      }
    }
  }

  private TermPlots(
      Model model,
      FitResult result,
      Equation equation,
      SampledRanges ranges,
      SampledExposure exposure) {
    this.ranges = ranges;
    this.exposure = exposure;
    subject = equation.subject;
    link = equation.link;
    effects = new TermEffects(model, result.problem.design, equation, ranges::knowsColumn);
    indicators =
        effects.all.stream()
            .filter(Effect::isCurve)
            .map(effect -> effect.dimensions.get(0))
            .filter(ranges::isIndicator)
            .collect(Collectors.toSet());
  }

  /** Empty for a number that has a curve. */
  private List<String> levelsOf(Dimension one) {
    return indicators.contains(one) ? List.of("0", "1") : one.levels;
  }

  private boolean hasLevels(Dimension one) {
    return !levelsOf(one).isEmpty();
  }

  /** Adds a section, unless the model has no terms. */
  private void addTo(Page page, int mostPlots) {
    if (effects.all.isEmpty()) {
      return;
    }
    page.heading(subject.isEmpty() ? "Terms" : "Terms for " + subject)
        .note(
            "Each term with its 95% interval. A level is set against the reference level, and a number against the average row. Functions of one column make one curve. An interaction shows what it adds to the main effects. Grey bars are exposure, as the sample estimates it.");
    List<String> unplotted = new ArrayList<>();
    int plotted = 0;
    for (Effect effect : effects.all) {
      List<String> plots = plotted < mostPlots ? plotsOf(effect) : List.of();
      plotted += plots.size();
      plots.forEach(plot -> page.figure(plot, ""));
      if (plots.isEmpty()) {
        unplotted.add(effect.name());
      }
    }
    if (!unplotted.isEmpty()) {
      page.note(
          "Not plotted, for too many levels or terms, or for want of a range of values: "
              + String.join(", ", unplotted)
              + ".");
    }
  }

  private List<String> plotsOf(Effect effect) {
    List<Dimension> dimensions = effect.dimensions;
    if (dimensions.stream().anyMatch(one -> !hasLevels(one) && ranges.of(one).isEmpty())) {
      return List.of();
    }
    if (effect.isSurface()) {
      return maps(effect);
    }
    int across =
        IntStream.range(0, dimensions.size())
            .filter(d -> !hasLevels(dimensions.get(d)))
            .findFirst()
            .orElse(-1);
    int[] counts =
        IntStream.range(0, dimensions.size())
            .map(
                d ->
                    d == across
                        ? 1
                        : hasLevels(dimensions.get(d))
                            ? levelsOf(dimensions.get(d)).size()
                            : HELD_VALUES)
            .toArray();
    if (Arrays.stream(counts).asDoubleStream().reduce(1, (a, b) -> a * b)
        > (across < 0 ? MOST_CELLS : MOST_CURVES)) {
      return List.of();
    }
    List<double[]> points =
        Effect.cells(counts).stream()
            .map(cell -> pointOf(effect, cell))
            .collect(Collectors.toList());
    if (across < 0) {
      return levels(effect, points);
    }
    List<String> plots = new ArrayList<>();
    for (int from = 0; from < points.size(); from += CURVES_A_PLOT) {
      plots.add(
          curves(
              effect,
              across,
              points.subList(from, Math.min(points.size(), from + CURVES_A_PLOT)),
              points.size() <= CURVES_A_PLOT));
    }
    return plots;
  }

  private double[] pointOf(Effect effect, int[] cell) {
    return IntStream.range(0, cell.length)
        .mapToDouble(
            d ->
                hasLevels(effect.dimensions.get(d))
                    ? cell[d]
                    : grid(effect.dimensions.get(d), HELD_VALUES)[cell[d]])
        .toArray();
  }

  private boolean isWide(Dimension number) {
    double[] range = ranges.of(number).orElseThrow();
    // An end at zero comes back from the search as a speck above it.
    return range[0] > 1e-7 * range[1] && range[1] > WIDE * range[0];
  }

  double[] grid(Dimension number, int count) {
    double[] range = ranges.of(number).orElseThrow();
    boolean wide = isWide(number);
    return IntStream.range(0, count)
        .mapToDouble(k -> k / (count - 1.0))
        .map(
            share ->
                wide
                    ? range[0] * Math.pow(range[1] / range[0], share)
                    : range[0] + share * (range[1] - range[0]))
        .toArray();
  }

  private String labelOf(Effect effect, double[] point, int across) {
    StringJoiner label = new StringJoiner(":");
    for (int d = 0; d < point.length; d++) {
      Dimension dimension = effect.dimensions.get(d);
      if (d != across) {
        label.add(
            dimension.isFactor() || (point.length == 1 && hasLevels(dimension))
                ? levelsOf(dimension).get((int) point[d])
                : dimension.name
                    + " = "
                    + (hasLevels(dimension)
                        ? Figures.exact(point[d])
                        : Figures.significant(point[d], 3)));
      }
    }
    return label.toString();
  }

  List<Effect> effects() {
    return effects.all;
  }

  /** On the link's scale. As in R, a curve is centred on the means of its columns. */
  double[] estimateAt(Effect effect, double... point) {
    Map<Integer, Double> centre = new HashMap<>();
    if (effect.isCurve() && !hasLevels(effect.dimensions.get(0))) {
      effect.columns().forEach(column -> centre.put(column, ranges.means[column]));
    }
    return effects.estimate(TermEffects.difference(effect.rowAt(point), centre));
  }

  private boolean showsRatios(List<double[]> estimates) {
    return (link == Link.LOG || link == Link.LOGIT)
        && estimates.stream().noneMatch(one -> Math.abs(one[0]) > LARGEST_LOG_RATIO);
  }

  private String unit(boolean ratios) {
    return !ratios
        ? "effect on the linear predictor"
        : link == Link.LOG ? "relativity" : "odds ratio";
  }

  private static double[] series(List<double[]> estimates, int part, boolean ratios) {
    return estimates.stream()
        .mapToDouble(one -> ratios ? Math.exp(Math.max(-700, Math.min(700, one[part]))) : one[part])
        .toArray();
  }

  private List<String> levels(Effect effect, List<double[]> points) {
    List<double[]> estimates =
        points.stream().map(point -> estimateAt(effect, point)).collect(Collectors.toList());
    boolean ratios = showsRatios(estimates);
    List<String> labels =
        points.stream().map(point -> labelOf(effect, point, -1)).collect(Collectors.toList());
    return new LevelPlot(effect.name(), unit(ratios), labels, ratios)
        .bars(effect.dimensions.size() == 1 ? exposure.ofLevels(effect, points) : new double[0])
        .reference(ratios ? 1 : 0)
        .intervals(series(estimates, 1, ratios), series(estimates, 2, ratios), Svg.colour(0))
        .series("", series(estimates, 0, ratios), Svg.colour(0), false)
        .panels();
  }

  /** A map for each level of a smooth's {@code by}, or one. */
  private List<String> maps(Effect effect) {
    List<Dimension> dimensions = effect.dimensions;
    List<String> levels = dimensions.size() == 2 ? List.of("") : levelsOf(dimensions.get(2));
    if (dimensions.size() > 3 || levels.size() > MOST_CURVES) {
      return List.of();
    }
    double[] xs = grid(dimensions.get(0), MAP_CELLS);
    double[] ys = grid(dimensions.get(1), MAP_CELLS);
    // A number that multiplies the smooth is held at 1.
    List<double[]> points =
        Effect.cells(Math.max(1, levels.size()), MAP_CELLS, MAP_CELLS).stream()
            .map(
                cell ->
                    Arrays.copyOf(
                        new double[] {xs[cell[1]], ys[cell[2]], levels.isEmpty() ? 1 : cell[0]},
                        dimensions.size()))
            .collect(Collectors.toList());
    double[] near = levels.isEmpty() ? new double[points.size()] : exposure.nearest(effect, points);
    List<String> maps = new ArrayList<>();
    for (int from = 0; from < points.size(); from += MAP_CELLS * MAP_CELLS) {
      List<double[]> own = points.subList(from, from + MAP_CELLS * MAP_CELLS);
      List<double[]> estimates =
          own.stream().map(point -> estimateAt(effect, point)).collect(Collectors.toList());
      boolean ratios = showsRatios(estimates);
      String level = levels.size() < 2 ? "" : " " + levels.get(maps.size());
      maps.add(
          HeatMap.draw(
              effect.name() + level + ", " + unit(ratios),
              axisOf(dimensions.get(0), xs),
              axisOf(dimensions.get(1), ys),
              xs,
              ys,
              whereRowsAre(
                  series(estimates, 0, false), Arrays.copyOfRange(near, from, from + own.size())),
              value -> Figures.significant(ratios ? Math.exp(value) : value, 3)));
    }
    return maps;
  }

  /**
   * Empties a map's cells that neither have a sampled row nor lie beside one, unless no rows were
   * sampled.
   */
  private static double[] whereRowsAre(double[] values, double[] exposures) {
    double[] shown = values.clone();
    for (int cell = 0;
        cell < shown.length && Arrays.stream(exposures).anyMatch(exposure -> exposure > 0);
        cell++) {
      int own = cell;
      boolean near =
          IntStream.of(
                  own,
                  own - MAP_CELLS,
                  own + MAP_CELLS,
                  own % MAP_CELLS > 0 ? own - 1 : own,
                  (own + 1) % MAP_CELLS > 0 ? own + 1 : own)
              .anyMatch(other -> other >= 0 && other < exposures.length && exposures[other] > 0);
      shown[cell] = near ? values[cell] : Double.NaN;
    }
    return shown;
  }

  private Axis axisOf(Dimension number, double[] xs) {
    return isWide(number) ? Axis.logarithmic(number.name, xs) : Axis.linear(number.name, xs);
  }

  /** {@code all} says that the points have every level of the effect's other dimensions. */
  private String curves(Effect effect, int across, List<double[]> points, boolean all) {
    Dimension number = effect.dimensions.get(across);
    double[] xs = grid(number, CURVE_POINTS);
    List<double[]> estimates = new ArrayList<>();
    for (double[] point : points) {
      for (double x : xs) {
        point[across] = x;
        estimates.add(estimateAt(effect, point));
      }
    }
    boolean ratios = showsRatios(estimates);
    Axis up =
        Axis.around(
            unit(ratios),
            ratios,
            series(estimates, 0, ratios),
            series(estimates, 1, ratios),
            series(estimates, 2, ratios));
    Plot plot = new Plot(effect.name(), axisOf(number, xs), up);
    if (effect.isCurve() || (all && effect.isSmoothByLevel())) {
      addBars(plot, effect, xs, points);
    }
    if (up.share(ratios ? 1 : 0) % 1 != 0) {
      plot.level(ratios ? 1 : 0);
    }
    for (int c = 0; c < points.size(); c++) {
      List<double[]> curve = estimates.subList(c * xs.length, (c + 1) * xs.length);
      plot.band(xs, series(curve, 1, ratios), series(curve, 2, ratios), Svg.colour(c))
          .line(xs, series(curve, 0, ratios), Svg.colour(c), false);
      if (!effect.isCurve()) {
        plot.key(labelOf(effect, points.get(c), across), Svg.colour(c));
      }
    }
    return plot.toString();
  }

  /** The number is the first dimension. */
  private void addBars(Plot plot, Effect effect, double[] xs, List<double[]> curves) {
    List<double[]> points = new ArrayList<>();
    for (double x : xs) {
      for (double[] curve : curves) {
        points.add(Vectors.joined(new double[] {x}, Arrays.copyOfRange(curve, 1, curve.length)));
      }
    }
    double[] near = exposure.nearest(effect, points);
    int width = xs.length / BARS;
    double[] bars =
        IntStream.range(0, BARS)
            .mapToDouble(
                b ->
                    Arrays.stream(near, b * near.length / BARS, (b + 1) * near.length / BARS).sum())
            .toArray();
    double largest = Arrays.stream(bars).max().orElse(0);
    for (int b = 0; b < BARS && largest > 0; b++) {
      plot.backdrop(xs[b * width], xs[(b + 1) * width - 1], bars[b] / largest);
    }
  }
}
