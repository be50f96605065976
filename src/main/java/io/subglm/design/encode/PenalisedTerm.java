package io.subglm.design.encode;

import io.subglm.design.frame.LevelKeys;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.RandomLevels;
import io.subglm.design.frame.Smooth;
import io.subglm.design.frame.Variable;
import io.subglm.formula.smooth.RandomFactor;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Columns that share their smoothing parameters: a smooth, one level's smooth under {@code by}, or
 * a factor's random effects. Its penalties are diagonal. Immutable.
 */
public final class PenalisedTerm implements Serializable {
  private static final long serialVersionUID = 1L;

  /** As mgcv names a smooth, or the grouping of random effects. */
  public final String name;

  /** The smooth or the random factor, among the frame's variables. */
  public final int variable;

  /** The level of a smooth's {@code by}, or {@link ModelFrame#ABSENT}. */
  public final int level;

  /** Its columns follow each other from here. */
  public final int first;

  /** By penalty and column. */
  public final double[][] weights;

  /** By penalty: the smoothing parameter, or NaN where it is to be found. */
  public final double[] given;

  /** Null for a smooth. */
  public final @Nullable RandomFactor random;

  private PenalisedTerm(
      String name,
      int variable,
      int level,
      int first,
      double[][] weights,
      double[] given,
      @Nullable RandomFactor random) {
    this.name = name;
    this.variable = variable;
    this.level = level;
    this.first = first;
    this.weights = weights;
    this.given = given;
    this.random = random;
  }

  /** Random effects, which may also lie after the design's columns. */
  public static PenalisedTerm ofRandom(RandomFactor factor, int variable, int first, int levels) {
    double[] ones = new double[levels];
    Arrays.fill(ones, 1);
    return new PenalisedTerm(
        factor.name(),
        variable,
        ModelFrame.ABSENT,
        first,
        new double[][] {ones},
        new double[] {factor.givenParameter()},
        factor);
  }

  /** Those of a term of the design that begins at this column. */
  static List<PenalisedTerm> of(Design design, int[] term, int first) {
    List<Variable> variables = design.frame().variables();
    Variable variable = variables.get(term[0]);
    if (variable.random().isPresent()) {
      return List.of(
          ofRandom(variable.random().get(), term[0], first, design.levelsOf(term[0]).size()));
    }
    Smooth smooth = variable.smooth().orElseThrow();
    String name = variable.name() + (term.length > 1 ? ":" + variables.get(smooth.by).name() : "");
    boolean byLevel = term.length > 1 && variables.get(smooth.by).isFactor();
    List<PenalisedTerm> terms = new ArrayList<>();
    for (String level : byLevel ? design.levelsOf(smooth.by) : List.of("")) {
      terms.add(
          new PenalisedTerm(
              name + level,
              term[0],
              byLevel ? terms.size() : ModelFrame.ABSENT,
              first + terms.size() * variable.columnCount(),
              smooth.basis().penalties(),
              smooth.term.givenParameters(),
              null));
    }
    return terms;
  }

  /** The same term for a predictor whose coefficients begin here, and have this in their names. */
  PenalisedTerm moved(int start, String prefix) {
    return new PenalisedTerm(prefix + name, variable, level, start + first, weights, given, random);
  }

  public int size() {
    return weights[0].length;
  }

  public int[] columns() {
    return IntStream.range(first, first + size()).toArray();
  }

  /** As in "s(age).3", or "postcode[1000]" for random effects. */
  List<String> columnNames(Design design) {
    return IntStream.range(0, size())
        .mapToObj(
            j ->
                random != null
                    ? name
                        + "["
                        + LevelKeys.textOf(
                            RandomLevels.labelOf(design.levelsOf(variable).get(j)), ":")
                        + "]"
                    : name + "." + (j + 1))
        .collect(Collectors.toList());
  }
}
