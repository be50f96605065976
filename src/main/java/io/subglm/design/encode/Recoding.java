package io.subglm.design.encode;

import io.subglm.family.Glm;
import io.subglm.linalg.LinearMap;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes the columns of one design as sums of those of the same model with other levels. It holds
 * for rows whose levels both designs have, whichever are the reference levels. A level that the
 * second design lacks counts as its first.
 */
public final class Recoding {
  /** Among a column's parts, in place of a variable: whether it is the zero part's. */
  private static final int ZERO_PART = -1;

  private final Design from;

  /** The columns of {@link #from}, by their {@link Design#partsOf parts}. */
  private final Map<Map<Integer, Integer>, Integer> columns = new HashMap<>();

  /** By factor: the code of each level in {@link #from}. */
  private final Map<Integer, Map<String, Integer>> codes = new TreeMap<>();

  private Recoding(Design from) {
    this.from = from;
    IntStream.range(0, from.size()).forEach(column -> columns.put(partsOf(from, column), column));
    for (int factor : from.frame().factors()) {
      Map<String, Integer> places = new HashMap<>();
      from.levelsOf(factor).forEach(level -> places.put(level, places.size()));
      codes.put(factor, places);
    }
  }

  private static Map<Integer, Integer> partsOf(Design design, int column) {
    return with(design.partsOf(column), ZERO_PART, design.isInZeroPart(column) ? 1 : 0);
  }

  /**
   * The T' for which x_to = T x_from, for all of a likelihood's predictors. So it takes
   * coefficients of {@code to} to those of {@code from}. There is none where the response has other
   * levels, or where what the columns span depends on a reference level.
   */
  public static Optional<LinearMap> transposed(Design from, Design to, Glm glm) {
    Recoding recoding = new Recoding(from);
    int response = from.frame().response();
    if (recoding.codes.containsKey(response)
        && !from.levelsOf(response).equals(to.levelsOf(response))) {
      return Optional.empty();
    }
    Predictors ours = new Predictors(glm.withZeroColumns(from.zeroColumns()));
    Predictors theirs = new Predictors(glm.withZeroColumns(to.zeroColumns()));
    BitSet failed = new BitSet();
    LinearMap map =
        new LinearMap(
            ours.order(from.size()),
            theirs.order(to.size()),
            j -> {
              int k =
                  (int)
                      IntStream.range(1, theirs.count())
                          .filter(later -> theirs.start(later, to.size()) <= j)
                          .count();
              double[] coefficients = new double[ours.order(from.size())];
              if (ours.isConstant(k)) {
                coefficients[ours.start(k, from.size())] = 1;
              } else {
                double[] sum = new double[from.size()];
                failed.set(
                    j,
                    !recoding.addColumn(
                        to,
                        theirs.firstColumn(k, to.size()) + j - theirs.start(k, to.size()),
                        sum));
                System.arraycopy(
                    sum,
                    ours.firstColumn(k, from.size()),
                    coefficients,
                    ours.start(k, from.size()),
                    ours.width(k, from.size()));
              }
              return coefficients;
            });
    return failed.isEmpty() ? Optional.of(map) : Optional.empty();
  }

  private boolean addColumn(Design to, int column, double[] sum) {
    List<Map<Integer, Integer>> products = List.of(Map.of());
    for (Map.Entry<Integer, Integer> part : partsOf(to, column).entrySet()) {
      List<Integer> own = counterparts(to, part.getKey(), part.getValue());
      products =
          products.stream()
              .flatMap(others -> own.stream().map(code -> with(others, part.getKey(), code)))
              .collect(Collectors.toList());
    }
    return products.stream().allMatch(parts -> add(parts, 1, sum));
  }

  /** The levels of {@link #from} that count as one of the other design, or the same function. */
  private List<Integer> counterparts(Design to, int variable, int part) {
    Map<String, Integer> own = codes.get(variable);
    if (own == null) {
      return List.of(part);
    }
    List<String> theirs = to.levelsOf(variable);
    return part > 0
        ? Stream.ofNullable(own.get(theirs.get(part))).collect(Collectors.toList())
        : own.keySet().stream()
            .filter(level -> theirs.indexOf(level) <= 0)
            .map(own::get)
            .collect(Collectors.toList());
  }

  /** Adds the product of these parts; false if no sum of the columns is that. */
  private boolean add(Map<Integer, Integer> parts, double sign, double[] sum) {
    Integer column = columns.get(parts);
    if (column != null) {
      sum[column] += sign;
      return true;
    }
    for (Map.Entry<Integer, Integer> part : parts.entrySet()) {
      if (part.getValue() == 0 && codes.containsKey(part.getKey())) {
        // A reference level is what its factor's other levels leave.
        Map<Integer, Integer> rest = new HashMap<>(parts);
        rest.remove(part.getKey());
        return add(rest, sign, sum) && addLevels(rest, part.getKey(), 1, -sign, sum);
      }
    }
    // A term that keeps all levels of a factor adds up to the term without it.
    return codes.keySet().stream()
        .filter(factor -> !parts.containsKey(factor) && columns.containsKey(with(parts, factor, 0)))
        .findFirst()
        .map(factor -> addLevels(parts, factor, 0, sign, sum))
        .orElse(false);
  }

  private boolean addLevels(
      Map<Integer, Integer> rest, int factor, int first, double sign, double[] sum) {
    return IntStream.range(first, from.levelsOf(factor).size())
        .allMatch(level -> add(with(rest, factor, level), sign, sum));
  }

  private static Map<Integer, Integer> with(Map<Integer, Integer> parts, int factor, int level) {
    Map<Integer, Integer> more = new HashMap<>(parts);
    more.put(factor, level);
    return more;
  }
}
