package io.subglm.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.sampling.importance.Cap;
import io.subglm.sampling.importance.Criterion;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every family, link and form of formula against R's glm; see src/test/r/references.R. */
class AgreementWithRTest {
  private static final int TIMES = 50;
  private static Path repeated;

  /** One of R's fits. */
  static final class Reference {
    final String formula;
    final String options;
    final long rows;
    final double dispersion;
    final double deviance;
    final double nullDeviance;

    /** Estimate, model error, HC0 error and p; NaN where aliased. */
    final Map<String, double[]> coefficients = new LinkedHashMap<>();

    Reference(String[] fields) {
      formula = fields[1];
      options = fields[2];
      rows = Long.parseLong(fields[3]);
      dispersion = Double.parseDouble(fields[4]);
      deviance = Double.parseDouble(fields[5]);
      nullDeviance = Double.parseDouble(fields[6]);
    }

    @Override
    public String toString() {
      return formula + " " + options;
    }
  }

  static List<Reference> references() throws IOException {
    List<Reference> references = new ArrayList<>();
    for (String line : Files.readAllLines(Fits.TABLE.resolveSibling("fits.tsv"))) {
      String[] fields = line.split("\t");
      if (fields[0].equals("fit")) {
        references.add(new Reference(fields));
      } else {
        references
            .get(references.size() - 1)
            .coefficients
            .put(
                fields[1],
                Arrays.stream(fields, 2, 6)
                    .mapToDouble(
                        field -> field.equals("NA") ? Double.NaN : Double.parseDouble(field))
                    .toArray());
      }
    }
    return references;
  }

  @BeforeAll
  static void repeatTheTable(@TempDir Path folder) throws IOException {
    repeated = Fits.repeatedTable(folder, TIMES);
  }

  @ParameterizedTest
  @MethodSource("references")
  void keepingEveryRowGivesTheFitOfR(Reference r) {
    Model model = Fits.fit(Fits.TABLE, r.formula, r.options);
    Model robust = Fits.fit(Fits.TABLE, r.formula, r.options + " se=robust");

    assertThat(model.converged()).isTrue();
    assertThat(model.coefficients())
        .extracting(Coefficient::name)
        .containsExactlyElementsOf(r.coefficients.keySet());
    assertThat(model.rows().used()).isEqualTo(r.rows);
    assertThat(model.dispersion()).isCloseTo(r.dispersion, withinPercentage(1e-5));
    assertThat(model.deviance()).isCloseTo(r.deviance, withinPercentage(1e-6));
    assertThat(model.nullDeviance()).isCloseTo(r.nullDeviance, withinPercentage(1e-6));
    r.coefficients.forEach(
        (name, wanted) -> {
          Coefficient found = model.coefficient(name);
          if (Double.isNaN(wanted[0])) {
            assertThat(found.status()).as(name).isEqualTo(Coefficient.Status.ALIASED);
            return;
          }
          assertThat(found.estimate()).as(name).isCloseTo(wanted[0], within(1e-6 * wanted[1]));
          assertThat(found.standardError()).as(name).isCloseTo(wanted[1], withinPercentage(1e-4));
          assertThat(robust.coefficient(name).standardError())
              .as(name)
              .isCloseTo(wanted[2], withinPercentage(1e-4));
          assertThat(found.pValue()).as(name).isCloseTo(wanted[3], withinPercentage(0.1));
          assertThat(found.subsamplingError()).isZero();
        });
  }

  /** Repeating each row m times divides an HC0 error by √m and multiplies a deviance by m. */
  @ParameterizedTest
  @MethodSource("references")
  @Tag("large")
  void smallSampleOfSortedRowsMeetsTheTolerance(Reference r) {
    for (double tolerance : new double[] {0.05, 1e-5}) {
      Model model =
          Fits.fit(
              repeated,
              r.formula,
              r.options
                  + " se=robust pilot-size=300 sample-size=1500 tolerance="
                  + tolerance
                  + (tolerance < 0.05 ? "" : " blocks=3"));

      assertThat(model.converged()).as("%s", model.warnings()).isTrue();
      assertThat(model.rows().sampled()).isLessThan(2000);
      assertThat(model.deviance()).isCloseTo(TIMES * r.deviance, withinPercentage(tolerance));
      assertThat(model.nullDeviance()).isCloseTo(TIMES * r.nullDeviance, withinPercentage(0.05));
      r.coefficients.forEach(
          (name, wanted) -> {
            double error = wanted[2] / Math.sqrt(TIMES);
            Coefficient found = model.coefficient(name);
            if (Double.isNaN(error)) {
              assertThat(found.status()).as(name).isEqualTo(Coefficient.Status.ALIASED);
            } else {
              assertThat(found.estimate()).as(name).isCloseTo(wanted[0], within(tolerance * error));
              assertThat(found.standardError()).as(name).isCloseTo(error, withinPercentage(3));
            }
          });
    }
  }

  /** Link, two estimates and their HC0 errors, as references.R prints them. */
  @ParameterizedTest
  @CsvSource({
    "identity, 0.496206623782, 0.107505496461, 0.00982724546163, 0.00868640741416",
    "log, -0.724915548982, 0.219887897568, 0.0206522013222, 0.0188758754934",
    "logit, -0.0162801230284, 0.448866028984, 0.041197682746, 0.0393485723225",
    "probit, -0.0100453724994, 0.278808430124, 0.0255675847909, 0.0240568848481",
    "cloglog, -0.393107811895, 0.323455483061, 0.0295025079019, 0.0281696721387",
    "cauchit, -0.0142323729383, 0.373541843498, 0.0344911112086, 0.0360954991014",
    "inverse, 2.11021847313, -0.429206374359, 0.046546077266, 0.0393851222645",
    "1/mu^2, 4.59007218412, -1.50958952672, 0.210430125782, 0.11460901489",
    "sqrt, 0.700155593917, 0.0772584162249, 0.00704256020209, 0.00641499089483",
  })
  void meanOnlySolvesThePapersEquation(
      String link, double intercept, double slope, double interceptError, double slopeError) {
    Model model = Fits.fit(Fits.TABLE, "share ~ x", "family=mean-only link=" + link);

    assertThat(model.isRobust()).isTrue();
    assertThat(model.coefficient("(Intercept)").estimate()).isCloseTo(intercept, within(1e-9));
    assertThat(model.coefficient("x").estimate()).isCloseTo(slope, within(1e-9));
    assertThat(model.coefficient("(Intercept)").standardError())
        .isCloseTo(interceptError, within(1e-9));
    assertThat(model.coefficient("x").standardError()).isCloseTo(slopeError, within(1e-9));
  }

  /**
   * The estimates are printed by references.R. Repeating the rows and scaling λ alike keeps them.
   */
  @Test
  void ridgePenalisesTheStandardisedColumns() {
    double[] wanted = {-0.5406035804, 0.342014608336, 0.124683370936, -0.0878140146151};
    Model whole = Fits.fit(Fits.TABLE, "event ~ x + g", "family=binomial ridge=5");
    Model sampled =
        Fits.fit(
            repeated,
            "event ~ x + g",
            "family=binomial pilot-size=300 sample-size=1500 blocks=2 tolerance=1e-6 ridge="
                + 5 * TIMES);

    for (int j = 0; j < wanted.length; j++) {
      assertThat(whole.coefficients().get(j).estimate()).isCloseTo(wanted[j], within(1e-9));
      assertThat(sampled.coefficients().get(j).estimate()).isCloseTo(wanted[j], within(1e-7));
    }
  }

  /** The paper's methods promise no tolerance, but their subsampling error must be honest. */
  @ParameterizedTest
  @ValueSource(strings = {"paper", "weighted", "anchored"})
  @Tag("large")
  void everyCriterionAndCapLandsWithinItsSubsamplingError(String method) throws IOException {
    Reference r =
        references().stream()
            .filter(fit -> fit.formula.equals("count ~ x + g + offset(log(u))"))
            .findAny()
            .orElseThrow();
    for (Criterion criterion : Criterion.values()) {
      for (Cap cap : Cap.values()) {
        Model model =
            Fits.fit(
                repeated,
                r.formula,
                r.options
                    + " pilot-size=500 sample-size=2000 blocks=2 method="
                    + method
                    + " criterion="
                    + criterion
                    + " cap="
                    + cap);

        assertThat(model.warnings()).isEmpty();
        assertThat(model.rows().sampled()).isBetween(1600L, 2400L);
        r.coefficients.forEach(
            (name, wanted) -> {
              Coefficient found = model.coefficient(name);
              assertThat(found.estimate())
                  .as("%s %s %s", criterion, cap, name)
                  .isCloseTo(wanted[0], within(4.5 * found.subsamplingError()));
              assertThat(found.subsamplingError()).isLessThan(wanted[1]);
            });
      }
    }
  }
}
