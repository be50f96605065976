package io.subglm.fit.round;

import static java.util.Objects.requireNonNull;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.PenalisedTerm;
import io.subglm.design.frame.EffectFactors;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.RandomLevels;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.fit.keyed.KeyIndex;
import io.subglm.fit.keyed.PackedLabels;
import io.subglm.fit.solve.SmoothingChoice;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One factor's random effects, by level in the order of their labels. Immutable. */
public final class RandomEffects implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Effects with fewer degrees of freedom, in all or for each level, are at the bound of a variance
   * of zero.
   */
  private static final double NO_DEGREES = 1e-4;

  private static final double NO_DEGREES_EACH = 2e-7;

  public final String name;

  /** The standard deviation of the distribution that they come from. */
  public final double deviation;

  public final double[] effects;

  /** The standard error of each as a prediction of the level's true effect. */
  public final double[] errors;

  public final double[] credibility;

  /** Its place among the factors of effects.csv. */
  final int number;

  /** Where each stands in a point. */
  final int[] elements;

  final long[] keys;
  final PackedLabels labels;

  /**
   * {@code keys} are those of {@link AbsorbedEffects}; {@code places} has each level's place in the
   * term.
   */
  private RandomEffects(
      Estimate estimate,
      PenalisedTerm term,
      double[] point,
      int[] places,
      long[] keys,
      PackedLabels labels) {
    this.keys = keys;
    this.labels = labels;
    name = term.name;
    number = numberOf(estimate.problem.design, term);
    elements = Arrays.stream(places).map(l -> term.first + l).toArray();
    SmoothingChoice choice = estimate.penalty.smoothing().orElseThrow();
    double variance = estimate.dispersion() / choice.parametersOf(term)[0];
    double[] shrinkage = choice.shrinkage();
    deviation = vanish(estimate, term) ? 0 : Math.sqrt(variance);
    effects = Arrays.stream(elements).mapToDouble(a -> point[a]).toArray();
    errors = Arrays.stream(elements).mapToDouble(a -> Math.sqrt(variance * shrinkage[a])).toArray();
    credibility = Arrays.stream(elements).mapToDouble(choice::credibility).toArray();
  }

  /**
   * Each class of a multinomial model has all the columns. Effects that are no columns have one
   * predictor.
   */
  private static int numberOf(Design design, PenalisedTerm term) {
    return EffectFactors.numberOf(
        design.frame(),
        requireNonNull(term.random),
        term.variable == ModelFrame.ABSENT ? 0 : term.first / design.size());
  }

  /** Whether the search has taken their variance to zero. */
  static boolean vanish(Estimate estimate, PenalisedTerm term) {
    return Double.isNaN(term.given[0])
        && estimate.edfOf(term) < NO_DEGREES + NO_DEGREES_EACH * term.size();
  }

  /** Those that follow the coefficients in a point, and whose levels are in order. */
  public static RandomEffects afterColumns(
      Estimate estimate, PenalisedTerm term, double[] point, KeyIndex index, PackedLabels labels) {
    return new RandomEffects(
        estimate,
        term,
        point,
        IntStream.range(0, term.size()).toArray(),
        IntStream.range(0, term.size()).mapToLong(index::key).toArray(),
        labels);
  }

  /** Those that are columns of the design. */
  static List<RandomEffects> inColumns(Estimate estimate) {
    Design design = estimate.problem.design;
    List<RandomEffects> found = new ArrayList<>();
    for (PenalisedTerm term : estimate.problem.coefficients.penalised()) {
      if (term.random != null) {
        List<String> levels = design.levelsOf(term.variable);
        List<byte[]> unsorted =
            levels.stream().map(RandomLevels::labelOf).collect(Collectors.toList());
        int[] places =
            IntStream.range(0, levels.size())
                .boxed()
                .sorted(Comparator.comparing(unsorted::get, Arrays::compareUnsigned))
                .mapToInt(l -> l)
                .toArray();
        PackedLabels labels = new PackedLabels();
        Arrays.stream(places).forEach(l -> labels.add(unsorted.get(l)));
        int number = numberOf(design, term);
        long[] keys =
            Arrays.stream(places)
                .mapToLong(l -> AbsorbedEffects.keyOf(number, RandomLevels.keyOf(levels.get(l))))
                .toArray();
        found.add(new RandomEffects(estimate, term, estimate.beta, places, keys, labels));
      }
    }
    return found;
  }
}
