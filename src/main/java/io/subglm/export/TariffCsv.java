package io.subglm.export;

import io.subglm.evaluate.sums.Cell;
import io.subglm.family.Link;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.report.layout.Escape;
import io.subglm.report.layout.Figures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The lines of a tariff. */
final class TariffCsv {
  /** The columns for one number of a table. Those for a second end in _2, and so on. */
  private static final List<String> BAND = List.of("from", "to", "at", "lower", "upper");

  private static final String NO_BAND = ",".repeat(BAND.size());

  private final Rating rating;
  private final Exposures found;
  private final TariffLayout layout;

  /** The most numbers that a table has, and at least one. */
  private final int numbers;

  /** The columns that give an absorbed level's unconnected parts. */
  private final int partitions;

  private final StringBuilder text =
      new StringBuilder("term,level,relativity,conf.low,conf.high,exposure");

  TariffCsv(Rating rating, List<AbsorbedFactor> absorbed, Exposures found) {
    this.rating = rating;
    this.found = found;
    layout = found.layout();
    numbers =
        layout.tables.stream()
            .mapToInt(table -> (int) table.own.stream().filter(one -> !one.isFactor()).count())
            .reduce(1, Math::max);
    for (int k = 1; k <= numbers; k++) {
      for (String column : BAND) {
        text.append(',').append(column).append(k == 1 ? "" : "_" + k);
      }
    }
    partitions = absorbed.isEmpty() ? 0 : absorbed.get(0).partitions();
    text.append(",mean_error,worst_error");
    IntStream.rangeClosed(1, partitions).forEach(k -> text.append(",part").append(k));
    text.append('\n');

    addBase(rating.models.get(0).glm().link() == Link.LOG ? "(base)" : "(base odds)", absorbed);
    for (int t = 0; t < layout.tables.size(); t++) {
      addTable(layout.tables.get(t), found.lines[t]);
    }
    for (int f = 0; f < absorbed.size(); f++) {
      addAbsorbed(absorbed.get(f), baseLevel(f), found.lines[layout.tables.size() + f]);
    }
  }

  private void addBase(String term, List<AbsorbedFactor> absorbed) {
    Map<Integer, Double> row = new TreeMap<>(rating.intercepts);
    layout.effects.forEach(effect -> row.putAll(layout.rowOf(effect, found.base)));
    double[] estimate =
        Arrays.stream(rating.estimate(row)).map(end -> end + rating.constant).toArray();
    for (int f = 0; f < absorbed.size() && !absorbed.get(f).random; f++) {
      estimate = withoutInterval(estimate[0] + absorbed.get(f).effect(baseLevel(f)));
    }
    start(term, "", estimate, found.total.exposure);
    text.append(NO_BAND.repeat(numbers))
        .append(fields(found.meanError(), found.worstError))
        .append(",".repeat(partitions))
        .append('\n');
  }

  private int baseLevel(int absorbed) {
    return found.base[layout.dimensions.size() + absorbed];
  }

  /** The errors of absorbed effects are not estimated. */
  private static double[] withoutInterval(double estimate) {
    return new double[] {estimate, Double.NaN, Double.NaN};
  }

  /** A random factor is set against a new level, whose relativity is 1. */
  private void addAbsorbed(AbsorbedFactor factor, int base, double[] exposures) {
    boolean taken = layout.tables.stream().anyMatch(table -> table.name().equals(factor.name));
    for (int level = 0; level < exposures.length; level++) {
      start(
          taken ? "| " + factor.name : factor.name,
          String.join(factor.joiner, factor.levels.get(level)),
          withoutInterval(factor.effect(level) - (factor.random ? 0 : factor.effect(base))),
          exposures[level]);
      text.append(NO_BAND.repeat(numbers)).append(",,");
      for (int k = 0; k < partitions; k++) {
        text.append(',').append(factor.part(k, level) == 0 ? "" : factor.part(k, level));
      }
      text.append('\n');
    }
  }

  private void addTable(TariffLayout.Grid table, double[] exposures) {
    Relativities relativities = new Relativities(layout, table, found.base);
    for (int line = 0; line < exposures.length; line++) {
      int[] policy = table.policyOf(line, found.base);
      StringJoiner level = new StringJoiner(":");
      List<String> own = new ArrayList<>();
      for (int place : table.places) {
        RatingFactor one = layout.dimensions.get(place);
        int index = policy[place];
        if (one.isFactor()) {
          level.add(one.levels.get(index));
        } else {
          Bands bands = layout.bandsOf(one);
          Cell range = found.ranges[place][index];
          String lower = end(bands.lower(index));
          String upper = end(bands.upper(index));
          level.add(
              bands.exact ? RNumbers.level(bands.points[index]) : "(" + lower + ", " + upper + "]");
          own.add(fields(range.least, range.most, bands.points[index]) + "," + lower + "," + upper);
        }
      }
      start(
          table.name(),
          level.toString(),
          rating.estimate(relativities.rowOf(policy)),
          exposures[line]);
      text.append(String.join("", own))
          .append(NO_BAND.repeat(numbers - own.size()))
          .append(",".repeat(2 + partitions))
          .append('\n');
    }
  }

  private static String end(double value) {
    return Double.isFinite(value) ? Figures.exact(value) : RNumbers.level(value);
  }

  private void start(String term, String level, double[] estimate, double exposure) {
    text.append(Escape.spreadsheet(term))
        .append(',')
        .append(Escape.spreadsheet(level))
        .append(fields(Arrays.stream(estimate).map(Math::exp).toArray()))
        .append(fields(exposure));
  }

  private static String fields(double... values) {
    return Arrays.stream(values)
        .mapToObj(value -> "," + Figures.exact(value))
        .collect(Collectors.joining());
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
