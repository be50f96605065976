package io.subglm.engine.mapreduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import io.subglm.testing.Fits;
import io.subglm.testing.SameFit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What an update reads, and that its result is today's. */
class UpdateTest extends Nights {
  private static final String LOGIT = "family=binomial sample-size=6000";

  @Test
  void onlyTheFilesThatChangedAreRead() throws IOException {
    days(20, 2_000);
    Model first = first("y ~ x + g", LOGIT);
    assertCurrent(first);

    Model same = update("");
    assertThat(reads(same)).isZero();
    assertThat(same.beta()).containsExactly(first.beta(), within(1e-9));
    assertThat(same.likelihood().aic).isCloseTo(exactFit(same).likelihood().aic, within(0.1));

    day(20, 2_000, -1, "b", "c", "d");
    assertThat(assertCurrent(update(""))).isEqualTo(2_000 / 42_000.0);
    day(3, 3_000, -1, "b", "c", "d");
    remove(0);
    assertThat(assertCurrent(update(""))).isEqualTo(3_000 / 41_000.0);
    assertThat(said).contains("since " + output + ": 0 files added, 1 replaced and 1 removed");
    remove(1);
    assertThat(assertCurrent(update(""))).isZero();
  }

  @Test
  void driftHasSomePartsReadAgainAndTheLogSaysSo() throws IOException {
    days(20, 2_000);
    first("y ~ x + g", LOGIT);
    day(20, 6_000, 1, "b", "c", "d");

    assertThat(assertCurrent(update(""))).isBetween(0.2, 1.2);
    assertThat(said).anyMatch(line -> line.matches("reading \\d+ of 21 parts again, since .*"));
    assertThat(assertCurrent(update(""))).isZero();
  }

  @Test
  void aRoundTooFewIsNoConvergenceAndTheNextFitIsWhole() throws IOException {
    days(20, 2_000);
    first("y ~ x + g", LOGIT);
    day(20, 20_000, 2, "b", "c", "d");

    assertThat(update("max-rounds=1").warnings().get(0))
        .contains("No convergence after 1 round", "--max-rounds");
    assertCurrent(update("max-rounds=12"));
    assertThat(said).contains("reading the whole input, since the earlier fit did not converge");
  }

  /** A new level comes before the reference, and then both go. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "y ~ x * g",
        "y ~ 0 + g + x",
        "y ~ I(x + 1e6):g + g",
        "y ~ I(x > 0) * g + ns(x, 3)",
        "y ~ 0 + I(x > 0) + g"
      })
  void levelsComeAndGoWithoutARead(String formula) throws IOException {
    for (int day = 0; day < 12; day++) {
      day(day, 3_000, -1, day < 2 ? new String[] {"b", "c", "d"} : new String[] {"c", "d"});
    }
    first(formula, "family=binomial sample-size=15000");

    day(12, 1_000, -1, "a", "c", "e");
    assertThat(assertCurrent(update(""))).isEqualTo(1_000 / 37_000.0);
    remove(12);
    remove(0);
    remove(1);
    Model model = update("");
    assertThat(assertCurrent(model)).isZero();
    assertThat(model.levels().get("g")).containsExactly("c", "d");
  }

  @Test
  void aTableOfOneLevelGainsASecond() throws IOException {
    day(0, 5_000, -1, "c");
    first("y ~ x + g", "family=binomial sample-size=2000");
    day(1, 1_000, -1, "a", "c");
    assertCurrent(update(""));
  }

  @Test
  void aNewFirstLevelOfTheResponseIsAWholeFit() throws IOException {
    write("a", "y,x", 4_000, i -> Fits.line(i % 3 == 0 ? "no" : "yes", i % 7));
    first("y ~ x", "family=binomial sample-size=1000");
    write("b", "y,x", 400, i -> Fits.line(i % 5 == 0 ? "maybe" : "yes", i % 7));

    assertCurrent(update(""));
    assertThat(said).anyMatch(line -> line.startsWith("reading the whole input, since its levels"));
  }

  /**
   * No row of the level is in the sample that is left, so that no sampling error shows anything.
   */
  @Test
  void aLevelThatDwindlesToAFewUndrawnRowsIsReadAgain() throws IOException {
    day(0, 30_000, -1, "c");
    for (int day = 1; day < 5; day++) {
      day(day, 5_000, -1, "b", "d");
    }
    write("few", "y,x,g", 8, i -> Fits.line(i % 2, 0, "c"));
    first("y ~ x + g", "family=binomial sample-size=1500");
    remove(0);

    assertThat(assertCurrent(update(""))).isPositive();
  }

  @Test
  void aLevelWhoseEventsHaveGoneIsSeparated() throws IOException {
    days(5, 2_000);
    write("quiet", "y,x,g", 3_000, i -> Fits.line(0, i % 5, "q"));
    day(5, 500, 0, "q");
    assertCurrent(first("y ~ x + g", "family=binomial sample-size=2000"));
    remove(5);

    assertThat(update("").warnings().get(0)).contains("Separation", "g q (always 0)");
  }

  /**
   * The first day's sums are taken without a centre, and hold no digit of the later differences.
   */
  @Test
  void aTimeThatWasConstantGetsItsSlope() throws IOException {
    Random random = new Random(1);
    write("a", "y,t", 30_000, i -> Fits.line(random.nextGaussian(), 1_700_000_000.3));
    first("y ~ t", "");
    write("b", "y,t", 3_000, i -> Fits.line(1 + random.nextGaussian(), 1_700_000_010.3));
    assertCurrent(update(""));
    write("c", "y,t", 3_000, i -> Fits.line(2 + random.nextGaussian(), 1_700_000_020.3));
    assertThat(assertCurrent(update(""))).isEqualTo(3_000 / 36_000.0);
  }

  /** The good rows are summed around an estimate that the nonsense has dragged far away. */
  @ParameterizedTest
  @CsvSource({"gaussian, 1e15", "quasipoisson, 1e9"})
  void aFileOfNonsenseLeavesNoTrace(String family, String value) throws IOException {
    days(5, 2_000);
    write("nonsense", "y,x,g", 60, i -> Fits.line(value, i % 3, "bcd".charAt(i / 20)));
    assertThat(first("y ~ x + g", "sample-size=3000 family=" + family).converged()).isTrue();
    Files.delete(table.resolve("nonsense.csv"));

    assertThat(assertCurrent(update(""))).as("%s", said).isBetween(0.5, 3.0);
  }

  @Test
  void errorsThatNeedOtherSumsAreAWholeFit() throws IOException {
    days(3, 2_000);
    first("y ~ x + g", "family=mean-only link=logit lambda=0.001 sample-size=2000");
    assertThat(assertCurrent(run(updating("").with(Option.LAMBDA, "")))).isGreaterThan(1);
  }

  @Test
  void aFileIsKnownByItsContentAndNotByItsTime() throws IOException {
    days(10, 2_000);
    first("y ~ x + g", LOGIT);
    Path file = table.resolve("day-004.csv");
    FileTime time = Files.getLastModifiedTime(file);
    Files.writeString(file, Files.readString(file).replace("\n0,1.", "\n1,1."));
    Files.setLastModifiedTime(file, time);
    assertThat(assertCurrent(update(""))).isEqualTo(0.1);

    Files.writeString(file, Files.readString(file));
    table = Files.move(table, folder.resolve("moved"));
    assertThat(assertCurrent(run(updating("").withInput(table.toString())))).isZero();
  }

  @Test
  void lateRowsOfAnOldPartitionAndAFileInAnotherAreSeen() throws IOException {
    for (String name : List.of("p=1/a", "p=1/b", "p=2/a", "p=3/a")) {
      write(name, "y", 2_000, i -> Fits.line(i % 7 + name.hashCode() % 5));
    }
    first("y ~ p", "");
    write("p=1/late", "y", 1_000, i -> Fits.line(i % 3));
    assertThat(assertCurrent(update(""))).isEqualTo(1 / 9.0);
    Files.move(table.resolve("p=1/b.csv"), table.resolve("p=2/b.csv"));
    assertThat(assertCurrent(update(""))).isEqualTo(2 / 9.0);
  }

  @Test
  void countsAndWarningsGoWithTheirFiles() throws IOException {
    days(6, 2_000);
    write("odd", "y,x,g", 30, i -> i % 3 == 0 ? "1,NA,b" : i % 3 == 1 ? "1,ten,b" : "0,9,b");
    write("empty", "y,x,g", 0, i -> "");
    Model first = first("y ~ x + g", LOGIT + " max-bad-rows=10 subset=x<5");
    day(6, 500, -1, "b");

    Model next = update("");
    assertCurrent(next);
    assertThat(next.rows().malformed()).isEqualTo(10);
    assertThat(next.warnings()).isNotEmpty().isEqualTo(first.warnings());
    assertThatThrownBy(() -> update("max-bad-rows=9"))
        .hasMessageContainingAll("the 9 that --max-bad-rows allows", "odd.csv");
    Files.delete(table.resolve("odd.csv"));
    assertThat(update("").warnings()).isEmpty();
  }

  @Test
  void knotsStayAsFirstLearnt() throws IOException {
    days(6, 2_000);
    String formula = first("y ~ ns(x, 3) + scale(x^2)", LOGIT).completedFormula().orElseThrow();
    write("far", "y,x,g", 1_000, i -> Fits.line(i % 2, 1 + i / 300.0, "b"));

    Model next = update("");
    assertThat(next.completedFormula()).contains(formula);
    assertCurrent(next);
  }

  @Test
  void aPenaltyChangesWithoutARead() throws IOException {
    days(10, 2_000);
    first("y ~ x + g", LOGIT);
    assertThat(assertCurrent(update("ridge=50"))).isZero();
    assertThat(assertCurrent(update("ridge=20000"))).isPositive();

    Model plain = update("ridge=0");
    Model lasso = update("lambda=0.002");
    assertThat(reads(lasso)).isZero();
    double[] exact = exactFit(lasso).beta();
    for (int j = 0; j < exact.length; j++) {
      assertThat(lasso.beta()[j])
          .isCloseTo(exact[j], within(0.05 * plain.coefficients().get(j).standardError()));
    }
    assertThat(assertCurrent(run(updating("").with(Option.LAMBDA, "")))).isZero();
  }

  @Test
  void aFinerToleranceGivesTheExactFit() throws IOException {
    days(10, 2_000);
    first("y ~ x + g", LOGIT);
    day(10, 2_000, 0, "b", "c");
    Model model = update("tolerance=1e-6");
    assertThat(assertWithinTolerance(model, exactFit(model))).isLessThan(2e-6);
  }

  @ParameterizedTest
  @CsvSource({
    "formula, y ~ x, --formula was 'y ~ x + g'",
    "family, poisson, --family was 'binomial'",
    "subset, x > 0, --subset was not set",
    "se, robust, --se was not set",
    "na, d, --na was not set"
  })
  void anotherModelIsAWholeFitWithANotice(String option, String value, String notice)
      throws IOException {
    days(3, 1_000);
    first("y ~ x + g", LOGIT);

    assertThat(assertCurrent(run(updating("").with(Words.parse(Option.class, option, ""), value))))
        .isGreaterThan(1);
    assertThat(said).contains("reading the whole input, since " + notice);
  }

  @Test
  void theSameModelInOtherWordsIsAnUpdateAndANewColumnUnderADotIsNot() throws IOException {
    days(3, 1_000);
    first("y ~ .", LOGIT);
    assertThat(reads(run(updating("family=Binomial link=logit").with(Option.FORMULA, "y~."))))
        .isZero();

    for (int day = 0; day < 3; day++) {
      write("day-00" + day, "y,x,g,z", 500, i -> Fits.line(i % 2, i % 7, "g" + i % 3, i % 5));
    }
    assertThat(update("").coefficients()).hasSize(5);
    assertThat(said).anyMatch(line -> line.contains("now finds other columns"));
  }

  @ParameterizedTest
  @CsvSource({
    "y ~ x, by=g, --by",
    "y ~ x, method=paper, --method paper",
    "y ~ x, anova=true, --anova",
    "y ~ x, lambda=cv, --lambda cv",
    "y ~ x, cluster=g, --cluster",
    "y ~ x, separation=drop, --separation drop",
    "y ~ x, keep-sample=true, --keep-sample",
    "y ~ x, criterion=mv, --criterion mv",
    "y ~ x, cap=exact, --cap exact",
    "y ~ x, blocks=2, --blocks",
    "y ~ x | g, seed=1, absorbed effects",
    "y ~ x + (1 | g), seed=1, random effects",
    "y ~ as.numeric(factor(g)), seed=1, numbers the levels"
  })
  void whatCannotBeUpdatedIsRefusedByName(String formula, String options, String name)
      throws IOException {
    days(1, 100);
    Settings settings =
        Fits.settings(table, formula, options)
            .with(Option.UPDATABLE, true)
            .with(Option.OUTPUT, output);
    LocalFits.assertRefused(
        () -> Chain.fitAll(CONF, settings, said::add),
        "--updatable and --from do not go with",
        name);
  }

  @Test
  void aModelWithoutASketchAndATableWithoutRowsAreRefused() throws IOException {
    days(2, 200);
    run(Fits.settings(table, "y ~ x", ""));
    LocalFits.assertRefused(() -> update(""), "has no sketch", "--updatable");

    first("y ~ x", "overwrite=true");
    remove(0);
    write("day-001", "y,x,g", 10, i -> "NA,1,b");
    LocalFits.assertRefused(() -> update(""), "none of the 10 rows can be used");
    assertThat(SavedModels.load(CONF, output.toString()).rows().used()).isEqualTo(400);
  }

  @Test
  void separateStepsAndOtherSplitsGiveTheSameUpdate() throws IOException {
    days(10, 2_000);
    first("y ~ x + g", LOGIT);
    day(10, 8_000, 1, "a", "c");
    Settings other =
        updating("split-size=9000 fan-in=4").with(Option.OUTPUT, folder.resolve("other"));
    Settings later = Settings.empty().with(Option.OUTPUT, folder.resolve("other"));
    Chain.pilot(CONF, other, said::add);
    Chain.subsample(CONF, later, said::add);
    Model stepwise = (Model) Chain.combine(CONF, later, said::add).orElseThrow();

    SameFit.assertSame(stepwise, update(""));
  }

  @Test
  void aFirstFitFromChunksFindsTheLevelsThatTheyMiss() throws IOException {
    days(10, 6_000);
    write("rare", "y,x,g", 6, i -> Fits.line(i % 2, 0, "a"));
    assertThat(assertCurrent(first("y ~ x + g", "family=binomial chunks=always"))).isLessThan(2);
  }
}
