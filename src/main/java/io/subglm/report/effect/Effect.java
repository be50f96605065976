package io.subglm.report.effect;

import static java.util.Objects.requireNonNull;

import io.subglm.design.frame.Smooth;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The terms that vary with the same dimensions, such as age and I(age^2), taken together. */
public final class Effect implements Serializable {
  private static final long serialVersionUID = 1L;

  public final List<Dimension> dimensions;

  /** By variable: its place among the dimensions. */
  private final Map<Integer, Integer> places = new HashMap<>();

  /** By column of the design. */
  private final Map<Integer, Map<Integer, Integer>> parts = new LinkedHashMap<>();

  Effect(List<Dimension> dimensions) {
    this.dimensions = dimensions;
  }

  void add(int column, Map<Integer, Integer> columnParts, List<Dimension> byVariable) {
    parts.put(column, columnParts);
    variablesOf(columnParts, byVariable)
        .forEach(v -> places.put(v, dimensions.indexOf(byVariable.get(v))));
  }

  /** Those of a column's parts, each surface with its second number. */
  static List<Integer> variablesOf(Map<Integer, Integer> columnParts, List<Dimension> byVariable) {
    List<Integer> variables = new ArrayList<>();
    for (int v : columnParts.keySet()) {
      variables.add(v);
      byVariable.get(v).surfaceOf(v).ifPresent(smooth -> variables.add(smooth.second));
    }
    return variables;
  }

  /** Whether it is a smooth of one number in each level of a factor. */
  boolean isSmoothByLevel() {
    return dimensions.size() == 2
        && !dimensions.get(0).isFactor()
        && dimensions.get(1).isFactor()
        && places.keySet().stream().anyMatch(dimensions.get(0)::isSmooth);
  }

  /** Whether its first two dimensions are those of a smooth. */
  boolean isSurface() {
    return dimensions.size() > 1
        && !dimensions.get(1).isFactor()
        && places.keySet().stream().anyMatch(v -> dimensions.get(0).surfaceOf(v).isPresent());
  }

  private double[] partsAt(int v, double[] point) {
    int place = requireNonNull(places.get(v));
    Smooth smooth = dimensions.get(place).surfaceOf(v).orElse(null);
    if (smooth == null) {
      return dimensions.get(place).parts(v, point[place]);
    }
    int second = requireNonNull(places.get(smooth.second));
    double[][] values = new double[smooth.surface().columns()][1];
    smooth
        .surface()
        .expand(
            new double[] {dimensions.get(place).held(v, point[place])},
            new double[] {dimensions.get(second).held(smooth.second, point[second])},
            1,
            values);
    return Arrays.stream(values).mapToDouble(value -> value[0]).toArray();
  }

  public String name() {
    return dimensions.stream().map(dimension -> dimension.name).collect(Collectors.joining(":"));
  }

  /** Whether it is the main effect of a number, which has no natural point of reference. */
  public boolean isCurve() {
    return dimensions.size() == 1 && !dimensions.get(0).isFactor();
  }

  Set<Integer> columns() {
    return parts.keySet();
  }

  /** The design's row in these terms' columns, without its zeros, at a value of each dimension. */
  public Map<Integer, Double> rowAt(double... point) {
    Map<Integer, double[]> values = new HashMap<>();
    places.keySet().forEach(v -> values.put(v, partsAt(v, point)));
    Map<Integer, Double> row = new TreeMap<>();
    parts.forEach(
        (column, factors) -> {
          double product = 1;
          for (Map.Entry<Integer, Integer> factor : factors.entrySet()) {
            product *= requireNonNull(values.get(factor.getKey()))[factor.getValue()];
          }
          if (product != 0) {
            row.put(column, product);
          }
        });
    return row;
  }

  /** Every choice of one index from each of so many, the first varying slowest. */
  public static List<int[]> cells(int... counts) {
    List<int[]> cells = List.of(new int[0]);
    for (int count : counts) {
      List<int[]> finer = new ArrayList<>();
      for (int[] cell : cells) {
        for (int index = 0; index < count; index++) {
          int[] longer = Arrays.copyOf(cell, cell.length + 1);
          longer[cell.length] = index;
          finer.add(longer);
        }
      }
      cells = finer;
    }
    return cells;
  }
}
