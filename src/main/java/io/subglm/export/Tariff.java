package io.subglm.export;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.evaluate.sums.Bins;
import io.subglm.evaluate.sums.Cell;
import io.subglm.family.Link;
import io.subglm.formula.syntax.Schema;
import io.subglm.model.Model;
import io.subglm.report.effect.Dimension;
import io.subglm.report.effect.Effect;
import io.subglm.report.effect.Effects;
import io.subglm.report.layout.Escape;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Settings;
import io.subglm.table.ColumnNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model as a base value, and a table of relativities for each effect. docs/export.md has the
 * layout.
 */
public final class Tariff {
  private static final String HEADER =
      "term,level,relativity,conf.low,conf.high,exposure,from,to,at\n";

  /** Of one table. */
  private static final int MOST_LINES = 100_000;

  private final Model model;
  private final Design design;
  private final Effects effects;

  public Tariff(Model model) {
    if (model.glm().link() != Link.LOG && model.glm().link() != Link.LOGIT) {
      throw new InputException(
          "a tariff multiplies, so it needs the log or the logit link, and this model has the "
              + model.link()
              + " link; use --format sql");
    }
    this.model = model;
    design = model.design(false, false);
    effects = new Effects(model, design, column -> true);
  }

  /** The numbers, whose bands only the data can give. */
  public List<String> numbers() {
    return effects.all.stream()
        .flatMap(effect -> effect.dimensions.stream())
        .filter(one -> !one.isFactor())
        .map(one -> one.name)
        .distinct()
        .collect(Collectors.toList());
  }

  /** The scan of a table, which may lack the response and the weights. */
  public ExposureStep step(Settings settings, Schema schema, Consumer<String> warnings) {
    Predicate<Design> readable =
        one ->
            one.frame().columns().stream()
                .noneMatch(
                    column -> ColumnNames.fits(schema.columnNames(), column.name()).isEmpty());
    Design whole = model.design(true, true);
    Design scanned =
        Stream.of(whole, model.design(true, false)).filter(readable).findFirst().orElse(design);
    if (whole.frame().weight() != ModelFrame.ABSENT && !readable.test(whole)) {
      warnings.accept(
          "The exposures leave out the weights, since the input lacks them or the response.");
    }
    return new ExposureStep(scanned, model.glm(), effects.all, settings, schema);
  }

  /** {@code ownInput} says that the rows should be those of the fit. */
  public void check(Exposures found, boolean ownInput, Consumer<String> warnings) {
    long rows = (long) found.total.rows;
    if (rows == 0) {
      throw new InputException(
          "none of the "
              + Figures.count(found.rowsRead)
              + " rows that were chosen has a place in the tariff");
    } else if (ownInput && rows != model.rows().used()) {
      warnings.accept(
          "The exposures are of "
              + Figures.count(rows)
              + " rows, and the fit used "
              + Figures.count(model.rows().used())
              + "; its input may have changed.");
    } else if (!ownInput && rows < found.rowsRead) {
      warnings.accept(
          "The exposures leave out "
              + Figures.count(found.rowsRead - rows)
              + " of "
              + Figures.count(found.rowsRead)
              + " rows, for a missing or malformed value, a weight of zero or an unseen level.");
    }
  }

  static int linesOf(List<Dimension> dimensions, int[] counts) {
    double lines = Arrays.stream(counts).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (lines > MOST_LINES) {
      throw new InputException(
          "the table of "
              + dimensions.stream().map(one -> one.name).collect(Collectors.joining(":"))
              + " would have more than "
              + Figures.count(MOST_LINES)
              + " lines; put its numbers in cut()");
    }
    return (int) lines;
  }

  /** Without exposures, the model must have no {@link #numbers}. */
  public String csv(@Nullable Exposures scanned) {
    Exposures found = scanned == null ? new Exposures() : scanned;
    Map<Integer, Double> base =
        new TreeMap<>(design.frame().hasIntercept() ? Map.of(0, 1.0) : Map.of());
    StringBuilder tables = new StringBuilder();
    for (int e = 0; e < effects.all.size(); e++) {
      Effect effect = effects.all.get(e);
      Map<Integer, Double> reference = Map.of();
      double[] exposures = found.cells.get(e);
      if (effect.isCurve()) {
        List<Cell> bands = found.bandsOf(effect.dimensions.get(0));
        reference =
            effect.rowAt(
                valueOf(Collections.max(bands, Comparator.comparingDouble(band -> band.exposure))));
        exposures = bands.stream().mapToDouble(band -> band.exposure).toArray();
      }
      base.putAll(reference);
      addTable(tables, effect, reference, exposures, found);
    }
    String name = model.glm().link() == Link.LOG ? "(base)" : "(base odds)";
    return HEADER
        + line(name, "", base, scanned == null ? Double.NaN : scanned.total.exposure)
        + ",,,\n"
        + tables;
  }

  /** Where a band's relativity is taken: at its exposure-weighted mean. */
  private static double valueOf(Cell band) {
    return band.least == band.most ? band.least : band.extra / band.exposure;
  }

  private void addTable(
      StringBuilder text,
      Effect effect,
      Map<Integer, Double> reference,
      double @Nullable [] exposures,
      Exposures found) {
    List<List<Cell>> bands = new ArrayList<>();
    List<List<String>> labels = new ArrayList<>();
    for (Dimension dimension : effect.dimensions) {
      bands.add(dimension.isFactor() ? List.of() : found.bandsOf(dimension));
      labels.add(
          dimension.isFactor() ? dimension.levels : Bins.labelsOf(bands.get(bands.size() - 1)));
    }
    int[] counts = labels.stream().mapToInt(List::size).toArray();
    int lines = linesOf(effect.dimensions, counts);
    List<int[]> cells = Effect.cells(counts);
    for (int c = 0; c < lines; c++) {
      int[] cell = cells.get(c);
      double[] point = new double[cell.length];
      StringJoiner level = new StringJoiner(":");
      List<Cell> own = new ArrayList<>();
      for (int d = 0; d < cell.length; d++) {
        level.add(labels.get(d).get(cell[d]));
        point[d] = cell[d];
        if (!bands.get(d).isEmpty()) {
          own.add(bands.get(d).get(cell[d]));
          point[d] = valueOf(bands.get(d).get(cell[d]));
        }
      }
      text.append(
          line(
              effect.name(),
              level.toString(),
              Effects.difference(effect.rowAt(point), reference),
              exposures == null ? Double.NaN : exposures[c]));
      text.append(
              own.size() == 1
                  ? fields(own.get(0).least, own.get(0).most, valueOf(own.get(0)))
                  : ",,,")
          .append('\n');
    }
  }

  private String line(String term, String level, Map<Integer, Double> row, double exposure) {
    return Escape.spreadsheet(term)
        + ","
        + Escape.spreadsheet(level)
        + fields(Arrays.stream(effects.estimate(row)).map(Math::exp).toArray())
        + fields(exposure);
  }

  private static String fields(double... numbers) {
    return Arrays.stream(numbers)
        .mapToObj(number -> "," + Figures.exact(number))
        .collect(Collectors.joining());
  }
}
