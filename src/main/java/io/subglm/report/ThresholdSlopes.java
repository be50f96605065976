package io.subglm.report;

import io.subglm.design.encode.BatchDerivatives;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Products;
import io.subglm.family.Glm;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.solve.Minimum;
import io.subglm.fit.solve.Penalty;
import io.subglm.fit.solve.Solver;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.LevelPlot;
import io.subglm.report.layout.Page;
import io.subglm.report.layout.Svg;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * Whether an ordinal model's slopes are the same at every threshold, after Brant (Biometrics 46,
 * 1990). Each threshold gets a binary fit to the weighted sample, and each coefficient a Wald test
 * that its values are equal. Their covariance is the sandwich, so it includes the sample's error.
 */
final class ThresholdSlopes {
  /** Columns² × thresholds. Beyond this the binary fits would take seconds. */
  private static final int MOST_WORK = 200_000;

  private static final int PLOTTED = 4;
  private static final int LISTED = 30;
  private static final double LEVEL = 0.05;
  private static final double Z = 1.96;

  /** A binary fit ends at a step of this many squared errors, on the scale of one sampled row. */
  private static final double LAST_STEP = 1e-4;

  private final Problem problem;
  private final List<String> thresholds = new ArrayList<>();
  private final List<SampleBatch> batches;

  /** By threshold: the slopes and the rows of T H⁻¹, by column; and the scores by batch and row. */
  private final List<double[]> slopes = new ArrayList<>();

  private final List<double[][]> breads = new ArrayList<>();
  private final List<double[][]> scores = new ArrayList<>();

  /** One coefficient's values at the thresholds where it has any. */
  private static final class Comparison {
    final int column;
    final double[] values;
    final double[] errors;
    final double statistic;
    final double pValue;

    Comparison(int column, double[] values, Symmetric covariance) {
      this.column = column;
      this.values = values;
      errors =
          IntStream.range(0, values.length)
              .mapToDouble(
                  c -> Double.isNaN(values[c]) ? Double.NaN : Math.sqrt(covariance.get(c, c)))
              .toArray();
      int[] known =
          IntStream.range(0, values.length).filter(c -> !Double.isNaN(values[c])).toArray();
      double[] gaps =
          IntStream.range(1, known.length)
              .mapToDouble(k -> values[known[k]] - values[known[0]])
              .toArray();
      Cholesky factor =
          Cholesky.of(
              Symmetric.of(
                  gaps.length,
                  (j, k) ->
                      covariance.get(known[j + 1], known[k + 1])
                          - covariance.get(known[j + 1], known[0])
                          - covariance.get(known[0], known[k + 1])
                          + covariance.get(known[0], known[0])));
      statistic = Vectors.dot(gaps, factor.solve(gaps));
      pValue =
          factor.rank() == 0
              ? Double.NaN
              : RegularizedGamma.Q.value(factor.rank() / 2.0, statistic / 2);
    }
  }

  private ThresholdSlopes(FitResult result) {
    problem = result.problem;
    batches = result.last.rowsForPlots;
    List<String> classes = problem.design.classes();
    for (int c = 0; c + 1 < classes.size(); c++) {
      thresholds.add(classes.get(c) + "|" + classes.get(c + 1));
      fit(c, result.estimate.beta);
    }
  }

  static void addTo(Page page, FitResult result) {
    Design design = result.problem.design;
    if ((long) design.size() * design.size() * design.classes().size() > MOST_WORK
        || !design.penalised().isEmpty()) {
      page.note(
          "The slopes are not tested one by one, since the model is too large, or has smooths or random effects.");
      return;
    }
    ThresholdSlopes fits = new ThresholdSlopes(result);
    fits.show(
        page,
        IntStream.range(1, design.size())
            .mapToObj(fits::test)
            .filter(test -> !Double.isNaN(test.pValue))
            .sorted(
                Comparator.<Comparison>comparingDouble(test -> test.pValue)
                    .thenComparingDouble(test -> -test.statistic))
            .collect(Collectors.toList()),
        result.estimate.coefficients());
  }

  /** P(y ≤ c) = F(τ_c − η) is a binary model whose coefficients and offset have the other sign. */
  private void fit(int c, double[] ordinal) {
    int size = problem.design.size();
    Glm binary =
        Glm.of(
            Settings.empty()
                .with(Option.FAMILY, "binomial")
                .with(Option.LINK, Words.of(problem.options.glm.link())));
    Sample sample = new Sample();
    for (SampleBatch batch : batches) {
      SampleBatch copy = batch.trimmed();
      Arrays.setAll(copy.rows.response, i -> copy.rows.response[i] <= c ? 1 : 0);
      Arrays.setAll(copy.rows.offset, i -> -copy.rows.offset[i]);
      sample.add(copy);
    }
    double[] start = Vectors.scaled(-1, Arrays.copyOf(ordinal, size));
    start[0] += c == 0 ? 0 : ordinal[size + c - 1];
    Sketch sketch = Sketch.of(binary, problem.typicalMean, sample, size);
    Minimum minimum =
        new Solver(sketch, Penalty.NONE)
            .minimise(start, LAST_STEP * sketch.devianceAt(start) / sample.size());
    Sums sums = sketch.at(minimum.beta, Set.of(Sums.Part.INFORMATION));
    Cholesky factor = Cholesky.of(sums.get(Sums.Part.INFORMATION));
    Preconditioner columns = problem.preconditioner.ofColumns();
    double[] values = Vectors.scaled(-1, columns.toDesignCoefficients(minimum.beta));
    double[][] bread = new double[size][];
    BitSet oneSided = oneSided(sample, size);
    for (int j = 0; j < size; j++) {
      double[] unit = new double[size];
      unit[j] = 1;
      bread[j] = factor.solve(columns.fromDesignRow(unit));
      values[j] =
          !minimum.isSolved() || factor.isSkipped(j) || oneSided.get(j) ? Double.NaN : values[j];
    }
    BatchDerivatives derivatives = new BatchDerivatives(binary, problem.typicalMean);
    scores.add(
        sample.batches().stream()
            .map(
                batch -> {
                  derivatives.evaluate(batch.rows, minimum.beta);
                  double[] weighted = new double[batch.size()];
                  Vectors.multiply(
                      weighted, derivatives.score, batch.inverseProbabilities, batch.size());
                  return weighted;
                })
            .toArray(double[][]::new));
    slopes.add(values);
    breads.add(bread);
  }

  /** The columns that have too few sampled rows on one side of the threshold for a Wald test. */
  private static BitSet oneSided(Sample sample, int size) {
    int least = 10;
    int[][] counts = new int[2][size];
    for (SampleBatch batch : sample.batches()) {
      DesignBatch rows = batch.rows;
      for (int i = 0; i < rows.size; i++) {
        int[] side = counts[(int) rows.response[i]];
        for (int k = 0; k < rows.dense.length; k++) {
          side[rows.denseColumns[k]] += rows.dense[k][i] != 0 ? 1 : 0;
        }
        for (int s = 0; s < rows.sparseValues.length; s++) {
          side[rows.sparseColumns[s][i]] += rows.sparseValues[s][i] != 0 ? 1 : 0;
        }
      }
    }
    BitSet few = new BitSet();
    IntStream.range(0, size).forEach(j -> few.set(j, Math.min(counts[0][j], counts[1][j]) < least));
    return few;
  }

  private Comparison test(int column) {
    Symmetric covariance = new Symmetric(thresholds.size());
    for (int b = 0; b < batches.size(); b++) {
      DesignBatch rows = batches.get(b).rows;
      double[][] influences = new double[thresholds.size()][rows.size];
      for (int c = 0; c < influences.length; c++) {
        Products.addTimes(rows, breads.get(c)[column], influences[c]);
        Vectors.multiply(influences[c], influences[c], scores.get(c)[b], rows.size);
        for (int other = 0; other <= c; other++) {
          covariance.lowerRow(c)[other] += Vectors.dot(influences[c], influences[other]);
        }
      }
    }
    return new Comparison(
        column, slopes.stream().mapToDouble(values -> values[column]).toArray(), covariance);
  }

  private void show(Page page, List<Comparison> tests, double[] common) {
    List<String> names = problem.design.names();
    for (Comparison test : tests.subList(0, Math.min(PLOTTED, tests.size()))) {
      new LevelPlot(names.get(test.column), "slope", thresholds, false)
          .reference(common[test.column])
          .intervals(
              Vectors.plus(test.values, -Z, test.errors),
              Vectors.plus(test.values, Z, test.errors),
              Svg.colour(0))
          .series("", test.values, Svg.colour(0), true)
          .panels()
          .forEach(
              panel ->
                  page.figure(
                      panel,
                      "The slope of a binary fit at each threshold, with its 95% interval. The dashed line is the model's."));
    }
    List<String> differing =
        tests.stream()
            .filter(test -> test.pValue * tests.size() < LEVEL)
            .map(test -> names.get(test.column))
            .collect(Collectors.toList());
    page.element(
        "p",
        differing.isEmpty()
            ? "In the sampled rows, no slope differs between the thresholds by more than chance would make it."
            : "These slopes differ between the thresholds, at the 5% level after allowing for their number: "
                + Words.listed(differing)
                + ". Where the difference matters, use --family multinomial.");
    List<List<String>> cells = new ArrayList<>();
    cells.add(
        Stream.of(List.of("", "Model"), thresholds, List.of("p-value"))
            .flatMap(List::stream)
            .collect(Collectors.toList()));
    for (Comparison test : tests.subList(0, Math.min(LISTED, tests.size()))) {
      List<String> row =
          new ArrayList<>(
              List.of(names.get(test.column), Figures.significant(common[test.column], 3)));
      Arrays.stream(test.values).forEach(value -> row.add(Figures.significant(value, 3)));
      row.add(Figures.pValue(test.pValue));
      cells.add(row);
    }
    page.table(cells);
  }
}
