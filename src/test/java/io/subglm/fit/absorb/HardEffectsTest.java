package io.subglm.fit.absorb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.testing.Fits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Linear models whose answer is known by construction. Each cell of levels has three rows. Within
 * it x has the weighted mean zero, and the noise is orthogonal to x and to a constant. So whatever
 * the effects, the slope is 1/2 and the residuals are the noise.
 */
class HardEffectsTest {
  @TempDir Path folder;

  private final Random random = new Random(1);
  private double squares;
  private double information;

  /** {@code spread} is that of x within the cells, and {@code levels} gives a cell's three. */
  private Path table(int cells, double weightSpread, double spread, IntFunction<int[]> levels) {
    double[] walk = new double[cells + 30];
    for (int level = 1; level < walk.length; level++) {
      walk[level] = walk[level - 1] + random.nextGaussian();
    }
    List<String> lines = new ArrayList<>();
    for (int cell = 0; cell < cells; cell++) {
      int[] own = levels.apply(cell);
      double[] w =
          DoubleStream.generate(() -> Math.exp(weightSpread * random.nextGaussian()))
              .limit(3)
              .toArray();
      double[] x = DoubleStream.generate(random::nextGaussian).limit(3).toArray();
      double mean = (w[0] * x[0] + w[1] * x[1] + w[2] * x[2]) / (w[0] + w[1] + w[2]);
      double size = random.nextGaussian() * Math.sqrt(Math.min(w[0], Math.min(w[1], w[2])));
      for (int i = 0; i < 3; i++) {
        double within = spread * (x[i] - mean);
        double noise = spread * size * (x[(i + 1) % 3] - x[(i + 2) % 3]) / w[i];
        double value = within + walk[own[0]] - walk[own[1]] / 2;
        squares += w[i] * noise * noise;
        information += w[i] * within * within;
        lines.add(
            Fits.line(
                value / 2 + walk[own[1]] + noise,
                value,
                w[i],
                "g" + own[0] % 2,
                own[0],
                own[1],
                own[2]));
      }
    }
    return Fits.table(folder, "y,x,w,g,a,b,c", lines.size(), lines::get);
  }

  /** Each cell is fitted exactly, so the deviance ends as nothing but rounding. */
  @ParameterizedTest
  @ValueSource(strings = {"poisson", "quasipoisson", "gamma link=log"})
  void aSaturatedModelConverges(String family) {
    String[] cells = {"2,a,2", "6,a,3", "5,b,1", "10,c,1"};
    Model model =
        Fits.fit(
            Fits.table(folder, "n,worker,firm", 8, i -> cells[i % 4]),
            "n ~ 1 | worker + firm",
            "tolerance=1e-6 family=" + family);
    assertThat(model.converged()).as("%s", model.warnings()).isTrue();
    assertThat(model.deviance()).isCloseTo(0, within(1e-12));
  }

  private void assertExact(Model model) {
    assertThat(model.converged()).as("%s", model.warnings()).isTrue();
    double error = Math.sqrt(squares / model.residualDegreesOfFreedom() / information);
    assertThat(model.coefficient("x").estimate()).isCloseTo(0.5, within(0.01 * error));
    assertThat(model.coefficient("x").standardError()).isCloseTo(error, withinPercentage(0.1));
  }

  @ParameterizedTest
  @CsvSource({"4000, 3, a + b", "24000, 0, a + b", "4000, 3, c + b + a"})
  void aChainIsSolvedInOneOrTwoRounds(int cells, double weightSpread, String factors) {
    Path table =
        table(cells, weightSpread, 1, cell -> new int[] {cell / 2, (cell + 1) / 2, cell % 7});
    Model model = Fits.fit(table, "y ~ x | " + factors, "weights=w");
    assertExact(model);
    assertThat(model.rounds()).isLessThan(3);
  }

  /** Here the factor is not exact, since a level has up to twenty neighbours. */
  @Test
  void soIsALongBand() {
    Path table =
        table(20_000, 3, 1, cell -> new int[] {cell / 8, cell / 8 + random.nextInt(20), 0});
    assertExact(Fits.fit(table, "y ~ x | a + b", "weights=w"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-5, 1e-6, 1e-8})
  void aColumnThatHardlyVariesWithinTheLevelsHasItsEstimate(double spread) {
    Path table = table(600, 1, spread, cell -> new int[] {cell / 10, random.nextInt(10), 0});
    assertExact(Fits.fit(table, "y ~ x | a + b", "weights=w"));
    assertExact(Fits.fit(table, "y ~ x | a^b", "weights=w"));
    assertThat(Fits.fit(table, "y ~ g:x | a^b", "weights=w").coefficients())
        .hasSize(2)
        .allSatisfy(
            slope ->
                assertThat(slope.estimate()).isCloseTo(0.5, within(0.01 * slope.standardError())));
  }

  @Test
  void aSumOfTheLevelsValuesIsAliasedDespiteItsRounding() {
    Path table = table(600, 1, 0, cell -> new int[] {cell / 10, random.nextInt(10), 0});
    assertThat(Fits.fit(table, "w ~ x | a + b", "seed=1").coefficient("x").status())
        .isEqualTo(Coefficient.Status.ALIASED);
  }

  @Test
  void anUnfinishedFitClaimsNoErrorAndAdvisesNoLinkForALinearModel() {
    Path table = table(600, 1, 1e-6, cell -> new int[] {cell / 10, random.nextInt(10), 0});
    Model model = Fits.fit(table, "y ~ x | a + b", "max-rounds=1");
    assertThat(model.converged()).isFalse();
    assertThat(model.warnings().get(0))
        .contains("--max-rounds")
        .doesNotContain("--link", "standard errors");
  }
}
