package io.subglm.design.encode;

import static java.util.Objects.requireNonNull;

import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.formula.column.DateText;
import io.subglm.formula.column.LevelOrder;
import io.subglm.formula.syntax.Syntax;
import io.subglm.settings.Words;
import io.subglm.table.RowTally;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** What a user should know about the levels that a fit has found, and the rows that had none. */
public final class LevelCautions {
  /** With two dates, a factor and a trend are the same model. */
  private static final int MOST_DATES = 2;

  private LevelCautions() {}

  public static List<String> of(Design design) {
    List<String> cautions = new ArrayList<>();
    ModelFrame frame = design.frame();
    for (int v = 0; v < frame.variables().size(); v++) {
      Variable factor = frame.variables().get(v);
      if (factor.isFactor() && factor.random().isEmpty()) {
        List<String> levels = design.levelsOf(v);
        ofCount(factor, levels, v == frame.response()).ifPresent(cautions::add);
        ofTwins(factor, levels).ifPresent(cautions::add);
        absentReference(factor, levels)
            .map(
                absent ->
                    "The reference of "
                        + factor.name()
                        + " is '"
                        + levels.get(0)
                        + "', since "
                        + absent)
            .ifPresent(cautions::add);
      }
    }
    return cautions;
  }

  /**
   * Refuses a level that relevel() names and no row has. Under a subset it may be among the rows
   * left out, where R would accept it, so there it gets only a caution.
   */
  public static void checkReferences(Design design) {
    for (Variable factor : design.frame().variables()) {
      if (factor.isFactor() && !design.frame().hasSubset()) {
        Optional<String> absent =
            absentReference(factor, requireNonNull(design.levels().get(factor.name())));
        if (absent.isPresent()) {
          throw factor.expression().error(absent.get());
        }
      }
    }
  }

  private static Optional<String> absentReference(Variable factor, List<String> levels) {
    return factor
        .order()
        .unconfirmedReference(levels)
        .map(level -> "no usable row has the level " + LevelOrder.withNearest(level, levels));
  }

  /** For the rows that were dropped because a function, and no column, lacked a value there. */
  public static List<String> ofRows(ModelFrame frame, RowTally tally) {
    return frame.variables().stream()
        .filter(Variable::isPartial)
        .map(Variable::name)
        .filter(tally.missingByColumn()::containsKey)
        .map(
            name ->
                "As in R, rows were dropped where "
                    + name
                    + " is NA although its columns are not: "
                    + tally.missingByColumn().get(name)
                    + ".")
        .collect(Collectors.toList());
  }

  private static Optional<String> ofCount(Variable factor, List<String> levels, boolean response) {
    String name = factor.name();
    if (factor.isClass()) {
      List<String> absent = new ArrayList<>(factor.order().named());
      absent.removeAll(levels);
      return Optional.of(
              "No usable row has the class "
                  + Words.listed(absent)
                  + " of "
                  + name
                  + ", so the model leaves it out and never predicts it.")
          .filter(caution -> !absent.isEmpty());
    } else if (response && levels.size() > 2) {
      return Optional.of(
          String.format(
              "The response %s has %s values. As in R, '%s' is failure and all others are success: %s.",
              name, levels.size(), levels.get(0), Words.listed(levels.subList(1, levels.size()))));
    } else if (levels.size() == 1) {
      return Optional.of(
          String.format(
              "The factor %s has only the level '%s', so it has no effect to estimate.",
              name, levels.get(0)));
    } else if (factor.expression().kind == Syntax.Kind.NAME
        && levels.size() > MOST_DATES
        && levels.stream().noneMatch(level -> Double.isNaN(DateText.isoDays(level)))) {
      return Optional.of(
          String.format(
              "The column %1$s holds dates, and became a factor of %2$s levels. For a trend write"
                  + " as.Date(%1$s); factor(%1$s) keeps the levels without this warning.",
              name, levels.size()));
    }
    return Optional.empty();
  }

  private static Optional<String> ofTwins(Variable factor, List<String> levels) {
    Map<String, String> folded = new HashMap<>();
    List<String> twins = new ArrayList<>();
    for (String level : levels) {
      String plain = Normalizer.normalize(level, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
      String twin = folded.putIfAbsent(plain.replaceFirst("\\.$", ""), level);
      if (twin != null) {
        twins.add("'" + twin + "' and '" + level + "'");
      }
    }
    return twins.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Levels of "
                + factor.name()
                + " differ only in letter case, Unicode form or a final full stop, and were kept apart: "
                + Words.listed(twins)
                + ".");
  }
}
