package io.subglm.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.testing.Fits;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A wrong formula gets a message that shows where. */
class FormulaErrorsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      value = {
        "amount x; 8; expected '~'", "~ x; 1; expected a response",
            "amount ~ x +; 13; expected a column", "amount ~ (x + u; 16; expected ')'",
        "amount ~ lg(x); 10; unknown function 'lg'", "amount ~ x > 1; 12; inside I()",
            "amount ~ x^2; 11; inside I()", "amount ~ x + 2; 14; only 0 and 1",
        "amount ~ odd name; 14; backquotes", "amount ~ `odd; 10; not closed",
            "amount ~ log(g); 14; g is text", "amount ~ I(g == 1); 12; cannot compare",
        "amount ~ amount; 10; response cannot",
            "amount ~ x:offset(u); 12; only terms can be crossed", "amount ~ 0; 10; no term",
            "amount ~ log(factor(k)); 14; is a factor, where a number"
      })
  void showsThePlace(String formula, int place, String problem) {
    assertThatThrownBy(() -> Fits.fit(Fits.TABLE, formula, ""))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("character " + place + ":", problem)
        .hasMessageEndingWith("\n  " + formula + "\n  " + " ".repeat(place - 1) + "^");
  }

  @Test
  void refusesWhatIsBeyondTheLimits() {
    assertThatThrownBy(() -> Formula.parse("y ~ " + "(".repeat(5000) + "x" + ")".repeat(5000)))
        .hasMessageContaining("nested more than 100");
    assertThatThrownBy(() -> Formula.parse("y ~ I(x" + " + x".repeat(5000) + ")"))
        .hasMessageContaining("nested more than 100");
    assertThatThrownBy(() -> Formula.parse("y ~ x" + " + x".repeat(30_000)))
        .hasMessageContaining("the limit is 100000");
    String crossed =
        IntStream.range(0, 40).mapToObj(k -> "I(x + " + k + ")").collect(Collectors.joining(" * "));
    assertThatThrownBy(() -> Fits.fit(Fits.TABLE, "amount ~ " + crossed, ""))
        .hasMessageContaining("more than 2048 coefficients");
  }

  @Test
  void takesThousandsOfTerms() {
    assertThat(
            Formula.parse(
                    IntStream.range(0, 2000)
                        .mapToObj(k -> "x" + k)
                        .collect(Collectors.joining(" + ", "y ~ ", "")))
                .names())
        .hasSize(2001);
  }

  /** Expected texts are those of R's deparse. */
  @ParameterizedTest
  @CsvSource({
    "100000, 1e+05",
    "10000, 10000",
    "0.0001, 1e-04",
    "0.001, 0.001",
    "123456.7, 123456.7",
    "1.5e-10, 1.5e-10",
    "0, 0"
  })
  void writesNumbersAsR(double number, String text) {
    assertThat(RNumbers.literal(number)).isEqualTo(text);
  }
}
