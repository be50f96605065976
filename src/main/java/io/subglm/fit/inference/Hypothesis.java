package io.subglm.fit.inference;

import io.subglm.design.encode.Coefficients;
import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.solve.Constraint;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * That a term's columns can be left out: L β = 0. Where columns are aliased, others can stand in
 * for some of the term's, and L has only the contrasts that the data determine.
 */
public final class Hypothesis implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A smaller part in an alias, relative to the aliased column, is rounding. */
  private static final double NO_PART = 1e-7;

  public final String term;

  /** In the working columns. */
  public final Constraint constraint;

  /** By how much the rank falls without the term. */
  public final int degreesOfFreedom;

  /** The same constraint on R's coefficients. */
  private final Constraint reported;

  private Hypothesis(String term, List<double[]> contrasts, Problem problem) {
    this.term = term;
    degreesOfFreedom = contrasts.size();
    int size = problem.coefficients.size();
    constraint =
        new Constraint(
            contrasts.stream()
                .map(problem.preconditioner::fromDesignRow)
                .collect(Collectors.toList()),
            problem.refitted());
    reported =
        new Constraint(
            contrasts.stream().map(row -> Arrays.copyOf(row, size)).collect(Collectors.toList()),
            size);
  }

  /** One for each term that no other contains, which are those that R's drop1 tests. */
  public static List<Hypothesis> ofTerms(Estimate estimate) {
    ModelFrame frame = estimate.problem.design.frame();
    List<Hypothesis> hypotheses = ofPart(estimate, frame.plainTerms(), false);
    if (!frame.zeroTerms().isEmpty()) {
      hypotheses.addAll(ofPart(estimate, frame.zeroTerms(), true));
    }
    return hypotheses;
  }

  /** A term of a multinomial model has its columns in every class. */
  private static List<Hypothesis> ofPart(Estimate estimate, List<int[]> written, boolean zeroPart) {
    Design design = estimate.problem.design;
    Coefficients coefficients = estimate.problem.coefficients;
    List<Set<Integer>> terms = new ArrayList<>();
    for (int[] term : written) {
      terms.add(Arrays.stream(term).boxed().collect(Collectors.toCollection(LinkedHashSet::new)));
    }
    double[] lengths = columnLengths(estimate);
    List<double[]> aliases = aliasesOf(estimate, lengths);
    List<Hypothesis> hypotheses = new ArrayList<>();
    for (Set<Integer> term : terms) {
      if (terms.stream()
          .noneMatch(other -> other.size() > term.size() && other.containsAll(term))) {
        int[] columns =
            IntStream.range(0, coefficients.size())
                .filter(j -> !coefficients.isIntercept(j))
                .filter(j -> design.isInZeroPart(coefficients.columnOf(j)) == zeroPart)
                .filter(j -> design.partsOf(coefficients.columnOf(j)).keySet().equals(term))
                .toArray();
        String name =
            design.prefixOf(zeroPart)
                + term.stream()
                    .map(v -> design.frame().variables().get(v).name())
                    .collect(Collectors.joining(":"));
        hypotheses.add(
            new Hypothesis(name, contrastsOf(columns, aliases, lengths), estimate.problem));
      }
    }
    return hypotheses;
  }

  private static double[] columnLengths(Estimate estimate) {
    Symmetric information =
        estimate
            .totals
            .get(Part.INFORMATION)
            .transformed(estimate.problem.preconditioner::toDesignRow);
    double[] lengths = new double[information.order()];
    Arrays.setAll(lengths, j -> information.get(j, j) > 0 ? Math.sqrt(information.get(j, j)) : 1);
    return lengths;
  }

  /** The changes of β that alter no η, for columns scaled to length 1. */
  private static List<double[]> aliasesOf(Estimate estimate, double[] lengths) {
    List<double[]> aliases = new ArrayList<>();
    for (int j = 0; j < estimate.problem.coefficients.size(); j++) {
      if (estimate.isAliased(j)) {
        double[] unit = new double[lengths.length];
        unit[j] = 1 / lengths[j];
        double[] working = estimate.problem.preconditioner.fromDesignCoefficients(unit);
        double[] alias = Vectors.minus(unit, estimate.identification.toReported(working));
        Arrays.setAll(
            alias, k -> Math.abs(alias[k] * lengths[k]) > NO_PART ? alias[k] * lengths[k] : 0);
        aliases.add(alias);
      }
    }
    return aliases;
  }

  /** A basis of the combinations of these columns' coefficients that no alias changes. */
  private static List<double[]> contrastsOf(
      int[] columns, List<double[]> aliases, double[] lengths) {
    Symmetric gram = new Symmetric(columns.length);
    for (double[] alias : aliases) {
      double[] part = Arrays.stream(columns).mapToDouble(j -> alias[j]).toArray();
      for (int k = 0; k < part.length; k++) {
        Vectors.addTo(gram.lowerRow(k), part[k], part, k + 1);
      }
    }
    Cholesky factor = Cholesky.of(gram);
    List<double[]> contrasts = new ArrayList<>();
    for (int k = 0; k < columns.length; k++) {
      if (factor.isSkipped(k)) {
        double[] part = factor.nullVector(k);
        double[] contrast = new double[lengths.length];
        for (int m = 0; m < columns.length; m++) {
          contrast[columns[m]] = part[m] * lengths[columns[m]];
        }
        contrasts.add(contrast);
      }
    }
    return contrasts;
  }

  /** For a change of deviance over the dispersion. */
  public TermTest likelihoodRatio(double statistic) {
    return new TermTest(term, degreesOfFreedom, false, statistic, chiSquared(statistic));
  }

  /** Under clustering its p-value is from F with G − 1 degrees of freedom, as the t tests have. */
  public TermTest wald(Estimate estimate, OptionalLong clusters) {
    double statistic =
        reported.waldStatistic(estimate.coefficients(), estimate.fullDataCovariance());
    double pValue = chiSquared(statistic);
    if (clusters.isPresent() && degreesOfFreedom > 0) {
      double left = clusters.getAsLong() - 1.0;
      // G clusters can show no more than G − 1 directions.
      pValue =
          degreesOfFreedom > left
              ? Double.NaN
              : RegularizedBeta.value(left / (left + statistic), left / 2, degreesOfFreedom / 2.0);
    }
    return new TermTest(term, degreesOfFreedom, true, statistic, pValue);
  }

  private double chiSquared(double statistic) {
    return degreesOfFreedom == 0
        ? Double.NaN
        : RegularizedGamma.Q.value(degreesOfFreedom / 2.0, statistic / 2);
  }
}
