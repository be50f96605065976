package io.subglm.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real data from the shared folder, against R's fits and NIST's exact solutions there. */
@Tag("large")
class SharedReferencesTest {
  private static final Path SHARED = Path.of("../shared");

  @BeforeEach
  void needsTheSharedFolder() {
    assumeTrue(Files.isDirectory(SHARED.resolve("reference")), "../shared is absent");
  }

  private static JsonNode json(String file) throws IOException {
    return new ObjectMapper().readTree(SHARED.resolve(file).toFile());
  }

  @ParameterizedTest
  @ValueSource(strings = {"longley.csv", "pontius.csv", "noint1.csv", "wampler1.csv"})
  void illConditionedRegressionsMatchToSevenDigits(String file) throws IOException {
    JsonNode exact = json("nist/exact.json").get(file);
    Model model = Fits.fit(SHARED.resolve("nist").resolve(file), exact.get("formula").asText(), "");

    assertThat(model.warnings()).isEmpty();
    assertThat(model.coefficients()).hasSize(exact.get("coefficients").size());
    for (int j = 0; j < model.coefficients().size(); j++) {
      assertThat(model.coefficients().get(j).estimate())
          .isCloseTo(exact.get("coefficients").get(j).asDouble(), withinPercentage(1e-6));
    }
  }

  @Test
  void carrierWithoutCancellationsIsNamed() {
    Model model =
        Fits.fit(
            SHARED.resolve("data/hflights.csv.gz"), "Cancelled ~ UniqueCarrier", "family=binomial");

    assertThat(model.converged()).isFalse();
    assertThat(model.warnings()).singleElement().asString().contains("UniqueCarrier AS");
    assertThat(model.coefficients())
        .filteredOn(found -> Double.isNaN(found.estimate()))
        .extracting(Coefficient::name)
        .containsExactly("UniqueCarrierAS");
  }

  @ParameterizedTest
  @ValueSource(strings = {"hflights", "nycflights13", "flights3m"})
  void meanOnlyGivesThePapersEquationWithRobustErrors(String data) throws IOException {
    JsonNode r = json("reference/" + data + "_unweighted_ee.json");
    Model model =
        Fits.fit(
            SHARED.resolve("data").resolve(r.get("data_file").asText()),
            r.get("formula").asText(),
            "family=mean-only link=log");

    assertThat(model.coefficients()).hasSize(r.get("coefficients").size());
    for (Coefficient found : model.coefficients()) {
      double error = r.get("se_hc0").get(found.name()).asDouble();
      assertThat(found.estimate())
          .isCloseTo(r.get("coefficients").get(found.name()).asDouble(), within(0.05 * error));
      assertThat(found.standardError()).isCloseTo(error, withinPercentage(1));
    }
  }
}
