package io.subglm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.engine.mapreduce.FitInput;
import io.subglm.io.Written;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.study.MemoryTable;
import io.subglm.testing.Fits;
import io.subglm.testing.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What users of other programs are told, and the help. */
class AdviceTest {
  private static final Configuration CONF = new Configuration();

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "x ~ C(k); TRUE; in place of C() write factor(x)",
        "x ~ np.log(u); TRUE; write log(x)",
        "x ~ COALESCE(u, 0); TRUE; write ifelse(is.na(x), 0, x)",
        "x ~ g##h; TRUE; write a * b",
        "x ~ I(u > 1 and k > 1); TRUE; character 13: in place of 'and' write '&'",
        "x ~ u if k > 1; TRUE; --subset",
        "x ~ u; u > 1 OR (k > 1); in place of 'OR' write '|'",
        "x ~ u; not flag; in place of 'not' write '!'",
        "x ~ u; k in (1, 2); %in%",
        "x ~ u; gap IS NOT NULL; is.na(x)",
        "x ~ u; k <> 1; write '!='",
        "x ~ u; k ~= 1; write '!='",
        "x ~ u; u > 1 andy; needs `backquotes`",
        "x ~ u; a_not flag; needs `backquotes`"
      })
  void anotherLanguageGetsOurSpelling(String formula, String subset, String advice) {
    Settings settings = Fits.settings(Fits.TABLE, formula, "").with(Option.SUBSET, subset);
    assertThatThrownBy(() -> MemoryTable.read(CONF, settings, warning -> {}))
        .hasMessageContaining(advice)
        .hasMessageNotContaining("did you mean");
  }

  @ParameterizedTest
  @CsvSource({
    "fit, --offset, offset(z)",
    "fit, --exposure=years, offset(log(exposure))",
    "fit, --format, format is detected",
    "predict, --format, --output-format",
    "fit, --cov_type, --se robust",
    "evaluate, --where, --subset"
  })
  void anotherProgramsFlagGetsOurs(String command, String flag, String advice) {
    Outcome outcome = new Outcome(command, flag, "x");
    outcome.refused(advice);
    assertThat(outcome.err).doesNotContain("did you mean");
  }

  @Test
  void onlyAFormulaWithADotHearsWhatItLeavesOut(@TempDir Path folder) throws IOException {
    Path table = Written.text(folder.resolve("t.csv"), "__index_level_0__,y,x.1\n0,1,2\n1,2,5\n");
    assertThat(FitInput.openTable(CONF, Fits.settings(table, "y ~ I(x.1 * 0.5)", "")).notices())
        .isEmpty();
    assertThat(FitInput.openTable(CONF, Fits.settings(table, "y ~ (.)^2", "")).notices())
        .singleElement()
        .asString()
        .contains("A dot in the formula", "__index_level_0__");
  }

  @Test
  void theHelpOfFitLeadsWithSixOptionsAndEndsWithAnExample() {
    String help = new Outcome("fit", "--help").succeeded().out;
    String[] paragraphs = help.split("\n\n", -1);
    assertThat(flagsIn(paragraphs[1]))
        .containsExactly(
            "--input", "--output", "--formula", "--family", "--weights", "--overwrite");
    assertThat(flagsIn(help))
        .doesNotHaveDuplicates()
        .containsAll(FitCommand.OPTIONS.stream().map(Option::flag).collect(Collectors.toList()));
    assertThat(paragraphs[paragraphs.length - 1]).startsWith("Example:\n  subglm fit --input");
  }

  private static List<String> flagsIn(String help) {
    return Pattern.compile("(?m)^ {1,8}(--[a-z-]+)")
        .matcher(help)
        .results()
        .map(found -> found.group(1))
        .collect(Collectors.toList());
  }
}
