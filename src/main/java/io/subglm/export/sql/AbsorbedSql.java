package io.subglm.export.sql;

import io.subglm.error.InputException;
import io.subglm.export.AbsorbedFactor;
import io.subglm.formula.function.Type;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.formula.syntax.Syntax;
import io.subglm.report.layout.Figures;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What absorbed factors add to η. It is NULL for a level without an effect, and for levels that no
 * fitted row connects. A random factor adds 0 for a new level.
 */
final class AbsorbedSql {
  private final Translator sql;

  AbsorbedSql(Translator sql) {
    this.sql = sql;
  }

  List<String> addends(List<AbsorbedFactor> factors) {
    List<String> addends = new ArrayList<>();
    for (AbsorbedFactor factor : factors) {
      String effects = byLevel(factor, level -> sql.dialect.literal(factor.effect(level)));
      addends.add(
          factor.random ? "COALESCE(" + effects + ", " + zeroUnlessMissing(factor) + ")" : effects);
    }
    int partitions = factors.isEmpty() ? 0 : factors.get(0).partitions();
    IntStream.range(0, partitions)
        .forEach(partition -> addends.add(zeroIfConnected(factors, partition)));
    return addends;
  }

  private String zeroUnlessMissing(AbsorbedFactor factor) {
    String zero = sql.dialect.literal(0);
    return factor.variables.stream()
        .map(Translator::bare)
        .map(
            node ->
                sql.valueOf(node).type == Type.NUMBER
                    ? Cases.only(sql.number(node).exact + " IS NOT NULL", zero)
                    : sql.texts.select(node, Map.of(), zero))
        .collect(Collectors.joining(" + "));
  }

  private String zeroIfConnected(List<AbsorbedFactor> factors, int partition) {
    return Cases.only(
        factors.stream()
            .filter(factor -> factor.part(partition, 0) != 0)
            .map(
                factor -> byLevel(factor, level -> Integer.toString(factor.part(partition, level))))
            .collect(Collectors.joining(" = ")),
        sql.dialect.literal(0));
  }

  private String byLevel(AbsorbedFactor factor, IntFunction<String> resultOf) {
    String cases =
        among(
            factor,
            IntStream.range(0, factor.levels.size()).boxed().collect(Collectors.toList()),
            0,
            resultOf);
    if (cases.length() > Translator.MOST_CHARACTERS) {
      throw new InputException(
          "the SQL for "
              + factor.name
              + " would be too long, since it has a branch for each of "
              + Figures.count(factor.levels.size())
              + " levels; join effects.csv to the table instead, or use predict");
    }
    return cases;
  }

  /** Tells apart levels that agree in the variables before this one. */
  private String among(
      AbsorbedFactor factor, List<Integer> levels, int variable, IntFunction<String> resultOf) {
    if (variable == factor.variables.size()) {
      return resultOf.apply(levels.get(0));
    }
    Map<String, String> results = new LinkedHashMap<>();
    levels.stream()
        .collect(
            Collectors.groupingBy(
                level -> factor.levels.get(level).get(variable),
                LinkedHashMap::new,
                Collectors.toList()))
        .forEach((value, same) -> results.put(value, among(factor, same, variable + 1, resultOf)));
    Syntax node = Translator.bare(factor.variables.get(variable));
    return sql.valueOf(node).type == Type.NUMBER
        ? byNumber(node, results)
        : sql.texts.select(node, results, Translator.NULL);
  }

  /**
   * An absorbed number is matched to the last bit, as in predict. But an engine may compute a
   * fraction to other last bits, so there 15 digits decide wherever they tell the levels apart.
   */
  private String byNumber(Syntax node, Map<String, String> results) {
    Map<String, String> rounded = new LinkedHashMap<>();
    results.forEach((value, result) -> rounded.put(RNumbers.level(RNumbers.parse(value)), result));
    if (node.kind != Syntax.Kind.NAME
        && rounded.size() == results.size()
        && rounded.keySet().stream().anyMatch(value -> value.contains("."))) {
      return sql.texts.select(node, rounded, Translator.NULL);
    }
    Cases cases = new Cases(sql.number(node).exact);
    results.forEach(
        (value, result) -> cases.when(sql.dialect.literal(RNumbers.parse(value)), result));
    return cases.end();
  }
}
