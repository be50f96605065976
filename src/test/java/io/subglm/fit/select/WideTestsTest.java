package io.subglm.fit.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.fit.inference.Hypothesis;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.solve.Constraint;
import io.subglm.fit.solve.Minimum;
import io.subglm.fit.solve.Solver;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Vectors;
import io.subglm.model.Model;
import io.subglm.sampling.Sample;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import io.subglm.testing.PlainPoisson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Many terms, which are tested by updates of one factorisation. */
class WideTestsTest {
  private static final int COLUMNS = Solver.LEAST_FOR_SECANTS + 1;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"400, seed=1", "4000, sample-size=3000"})
  void statisticsAreThoseOfSeparateFits(int rows, String options) {
    Random random = new Random(1);
    double[][] columns = new double[COLUMNS][rows];
    Arrays.fill(columns[0], 1);
    for (int j = 1; j < COLUMNS; j++) {
      Arrays.setAll(columns[j], i -> Math.rint(10 * random.nextGaussian()) / 10);
    }
    double[] y = new double[rows];
    Arrays.setAll(
        y,
        i -> PlainPoisson.draw(random, Math.exp(0.5 + 0.7 * columns[1][i] + 0.15 * columns[2][i])));
    Path table =
        Fits.table(
            folder,
            IntStream.range(1, COLUMNS)
                .mapToObj(j -> ",x" + j)
                .collect(Collectors.joining("", "y", "")),
            rows,
            i ->
                y[i]
                    + IntStream.range(1, COLUMNS)
                        .mapToObj(j -> "," + columns[j][i])
                        .collect(Collectors.joining()));

    Model model = Fits.fit(table, "y ~ .", "family=poisson anova=true " + options);

    assertThat(model.warnings()).isEmpty();
    PlainPoisson full = new PlainPoisson(y, columns[0], columns);
    double deviance = full.deviance();
    for (int j = 1; j <= (rows < 1000 ? 8 : 2); j++) {
      double exact = full.without(j).deviance() - deviance;
      assertThat(model.selection().tests.get(j - 1).statistic)
          .isCloseTo(exact, within(0.01 * Math.max(5, exact)));
    }
  }

  /** The updates must do the work themselves, and not leave it to a fresh factorisation. */
  @Test
  void updatesReachTheRestrictedMinimum() throws IOException {
    Settings settings =
        Fits.settings(
            Fits.table(folder, "y,x", 4, i -> new String[] {"1,0", "3,0", "14,1", "22,1"}[i]),
            "y ~ x",
            "family=poisson");
    FitResult fit = MemoryTable.read(new Configuration(), settings, warning -> {}).fit(settings);
    Sums totals = fit.estimate.totals;
    Constraint constraint = Hypothesis.ofTerms(fit.estimate).get(0).constraint;
    Constraint.Restricted inverse =
        constraint.restricting(Cholesky.of(totals.get(Sums.Part.INFORMATION))).orElseThrow();
    double[] beta = fit.estimate.beta;
    Sample rows = new Sample();
    fit.last.rowsForPlots.forEach(rows::add);
    Minimum minimum =
        new Solver(fit.problem.sketchOf(rows), constraint)
            .minimiseBySecants(
                Vectors.plus(beta, 1, inverse.step(totals.score, beta)), 1e-10, inverse, beta);
    assertThat(minimum.isSolved()).isTrue();

    assertThat(minimum.deviance - totals.deviance)
        .isCloseTo(2 * (4 * Math.log(0.2) + 36 * Math.log(1.8)), within(1e-8));
  }
}
