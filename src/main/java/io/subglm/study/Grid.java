package io.subglm.study;

import io.subglm.error.InputException;
import io.subglm.fit.problem.FitOptions;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Turns options that hold lists, as in {@code --blocks 1,5}, into every combination of them. */
public final class Grid {
  /** The options that take a list of names. */
  static final List<Option> NAMED =
      List.of(Option.METHOD, Option.ALGORITHM, Option.CRITERION, Option.CAP);

  /** Those that take a list of numbers. */
  static final List<Option> NUMERIC =
      List.of(Option.PILOT_SIZE, Option.SAMPLE_SIZE, Option.BLOCKS, Option.SHRINKAGE);

  private static final int MAX_CELLS = 10_000;

  private Grid() {}

  /** One set of options for each cell, checked as those of a fit are. */
  public static List<Settings> of(Settings settings) {
    List<Settings> cells = List.of(settings);
    for (Option option : options()) {
      if (settings.has(option)) {
        cells = crossed(cells, option, new LinkedHashSet<>(settings.list(option)));
      }
    }
    cells.forEach(FitOptions::new);
    return cells;
  }

  static List<Option> options() {
    List<Option> options = new ArrayList<>(NAMED);
    options.addAll(NUMERIC);
    return options;
  }

  private static List<Settings> crossed(List<Settings> cells, Option option, Set<String> values) {
    if (values.isEmpty()) {
      throw new InputException(option.flag() + " needs at least one value");
    } else if ((long) cells.size() * values.size() > MAX_CELLS) {
      throw new InputException("the grid has more than " + MAX_CELLS + " cells; list fewer values");
    }
    List<Settings> crossed = new ArrayList<>();
    cells.forEach(cell -> values.forEach(value -> crossed.add(cell.with(option, value))));
    return crossed;
  }
}
