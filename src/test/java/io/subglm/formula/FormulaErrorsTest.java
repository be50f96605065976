package io.subglm.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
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

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      value = {
        "x ~ pmim(u, 1); 5; did you mean 'pmin'?",
        "x ~ spline::ns(u); 5; did you mean 'splines'?",
        "x ~ cut(u, 3, rigth = F); 23; did you mean 'right'?",
        "x ~ ns(u, df = 2, df = 3); 24; 'df' twice",
        "x ~ cut(u); 5; 'breaks' is missing",
        "x ~ sqrt(u, 2); 13; too many arguments",
        "x ~ poly(u, w); 13; differs from row to row",
        "x ~ ns(g, 3); 8; g is text",
        "x ~ ns(u, 2.5); 11; whole number from 1 to 256",
        "x ~ ns(u, 1e9); 11; whole number from 1 to 256",
        "x ~ bs(u, degree = 50); 20; from 1 to 10",
        "x ~ poly(u, 1000); 13; from 1 to 20",
        "x ~ cut(u, 1e9); 12; from 2 to 2048",
        "x ~ cut(u, 1:1e9); 13; more than 20000 elements",
        "x ~ cut(u, seq(0, 1, 1e-300)); 12; more than 20000",
        "x ~ cut(u, seq(0, 1, -1)); 22; do not lead",
        "x ~ cut(u, c(1, 1, 2)); 12; none of them twice",
        "x ~ cut(u, 0:2, 1:3); 18; 3 labels for 2 levels",
        "x ~ poly(k, 3); 5; number of different values",
        "x ~ bs(u, knots = 1e4); 19; outside the boundary knots",
        "x ~ ns(pmin(u, 0.5), 4); 5; upper boundary knot",
        "x ~ scale(one); 5; is zero",
        "x ~ log(ns(u, 2)); 9; a basis of columns",
        "x ~ I(u * 1:2); 12; has 2 elements",
        "x ~ pmin(u, c(1, 2)); 13; has 2 elements",
        "x ~ relevel(k, 2); 13; put it in factor()",
        "x ~ relevel(factor(h), 'P'); 5; did you mean 'p'?",
        "x ~ relevel(cut(u, 0:2), '(0,1)'); 26; did you mean '(0,1]'?",
        "x ~ ifelse(flag, factor(k), 0); 18; codes of this factor",
        "x ~ I(factor(k) > 1); 17; can only be compared with ==",
        "x ~ year(u); 10; a date or its text",
        "x ~ as.Date(u); 5; needs one 'origin'",
        "x ~ as.Date(g, '%Y-%m'); 16; the year, the month and the day",
        "x ~ I(as.Date(g) > '2021-02-30'); 20; is not a date",
        "x ~ k %in% 1:2; 7; inside I()",
        "x ~ !flag + u; 5; inside I()",
        "x ~ u + (u | g); 12; inside I()",
        "x ~ I(flag && flag); 12; write '&'",
        "x ~ scale(u)[, 1]; 13; indexing",
        "x ~ stats::offset(u); 5; offset() alone",
        "x ~ log(offset(u)); 9; a term of its own",
        "cbind(k, w) ~ u; 1; only the binomial families"
      })
  void showsThePlaceInACall(String formula, int place, String problem) {
    showsThePlace(formula, place, problem);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "k+1; 2; where a condition",
        "k=1; 2; written '=='",
        "is.NA(k); 1; did you mean 'is.na'?"
      })
  void showsThePlaceInTheSubset(String subset, int place, String problem) {
    Settings settings = Fits.settings(Fits.TABLE, "x ~ u", "").with(Option.SUBSET, subset);
    assertThatThrownBy(() -> MemoryTable.read(new Configuration(), settings, warning -> {}))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("in --subset at character " + place + ":", problem);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "ns(u + %d, 256); 9; more than 2048 columns",
        "scale(u + %d); 129; more than 128 calls",
        "I(u + %d %%in%% 1:20000); 60; elements in all"
      })
  void refusesManyCallsThatAreLargeTogether(String term, int count, String problem) {
    String formula =
        IntStream.range(0, count)
            .mapToObj(k -> String.format(term, k))
            .collect(Collectors.joining(" + ", "x ~ ", ""));
    assertThatThrownBy(() -> Fits.fit(Fits.TABLE, formula, "")).hasMessageContaining(problem);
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
