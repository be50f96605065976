package io.subglm.engine.mapreduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.model.Model;
import io.subglm.predict.RowPredictor;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Updates of models with several predictors, with smooths and under inequalities. */
class UpdateModelsTest extends Nights {
  /** A rating r, a count n with too many zeros and an amount a, which bend in x and rise with g. */
  private void night(int day, int rows, String... levels) throws IOException {
    Random random = new Random(day);
    write(
        String.format("day-%03d", day),
        "r,n,a,x,g",
        rows,
        i -> {
          double x = random.nextInt(41) / 10.0;
          String g = levels[random.nextInt(levels.length)];
          double eta = Math.sin(x) + 0.2 * (g.charAt(0) - 'c') + 0.005 * day;
          double latent = eta - Math.log(1 / random.nextDouble() - 1);
          int count = 0;
          double amount = 0;
          for (double time = -Math.log(random.nextDouble());
              time < Math.exp(eta);
              time -= Math.log(random.nextDouble())) {
            count++;
            amount -= Math.log(random.nextDouble());
          }
          return Fits.line(
              latent < 0 ? 1 : latent < 1 ? 2 : 3,
              random.nextDouble() < 0.2 + x / 20 ? 0 : count,
              (float) amount,
              x,
              g);
        });
  }

  private void nights() throws IOException {
    night(0, 2_000, "b", "c", "d");
    for (int day = 1; day < 8; day++) {
      night(day, 2_000, "c", "d");
    }
  }

  /** The reference level changes twice, and a column that is far from zero has a centre. */
  @ParameterizedTest
  @CsvSource({
    "factor(r) ~ I(x + 50) + g, family=multinomial",
    "factor(r) ~ I(x + 50) + g, family=ordinal",
    "n ~ sin(x) + g, family=poisson zero-inflation=~x+g",
    "n ~ sin(x) + g, family=poisson hurdle=~I(x+50)+g se=robust",
    "a ~ sin(x) + g, family=tweedie var-power=1.5",
    "a ~ sin(x) + g, family=tweedie",
    "n ~ x + g, family=poisson increasing=g"
  })
  void eachFollowsItsTable(String formula, String options) throws IOException {
    nights();
    assertCurrent(first(formula, options + " sample-size=9000"));
    night(8, 1_000, "a", "c");
    assertThat(assertCurrent(update(""))).isLessThan(0.5);
    remove(8);
    remove(0);
    assertThat(assertCurrent(update(""))).isLessThan(0.5);
  }

  @Test
  void aNewClassIsAWholeFitAndARidgeIsNoRead() throws IOException {
    nights();
    first("factor(r) ~ x + g", "family=multinomial sample-size=9000");
    assertThat(assertCurrent(update("ridge=5"))).isZero();
    write("more", "r,n,a,x,g", 300, i -> Fits.line(4, 0, 0, i % 5, "bcd".charAt(i % 3)));
    assertThat(assertCurrent(update("ridge=0"))).isGreaterThan(1);
  }

  @Test
  void anInequalityComesWithoutARead() throws IOException {
    nights();
    first("n ~ g + factor(round(x))", "family=poisson sample-size=9000");
    assertThat(assertCurrent(update("increasing=g"))).isZero();
  }

  /**
   * Every night has the same values of x, so a new fit has the same knots. Only its centring is
   * another, which leaves the curve as it is.
   */
  @ParameterizedTest
  @ValueSource(strings = {"n ~ s(x, bs = 'cr') + g", "n ~ g + s(x, by = g, k = 6)"})
  void aSmoothKeepsItsBasisAndChoosesItsPenaltyAnew(String formula) throws IOException {
    nights();
    assertCurrent(first(formula, "family=poisson sample-size=9000 chunks=always"));
    night(8, 2_000, "a", "c");
    remove(0);

    Model model = update("");
    assertThat(reads(model)).as("%s", said).isLessThan(0.7);
    Model exact = exactFit(model);
    assertThat(model.deviance()).isCloseTo(exact.deviance(), within(0.5));
    for (String g : List.of("a", "c", "d")) {
      for (double x = 0; x <= 4; x += 0.5) {
        double[] ours = predict(model, x, g);
        double[] right = predict(exact, x, g);
        assertThat(ours[1]).isCloseTo(right[1], within(0.05 * right[2]));
      }
    }
  }

  private static double[] predict(Model model, double x, String g) {
    return new RowPredictor(model, RowPredictor.planOf(model)).predict(Map.of("x", x, "g", g));
  }
}
