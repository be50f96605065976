package io.subglm.engine.mapreduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.engine.workdir.Fingerprint;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import io.subglm.testing.SameFit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fit taken in steps, or taken up after a crash, against the same fit made in memory. */
class ResumeTest extends LocalFits {
  private static final String ROUNDS = "pilot-size=200 sample-size=1000 tolerance=1e-4";

  private Model inMemory(String options) {
    return Fits.fit(table, "y ~ x + z + g", "family=poisson " + options);
  }

  private Settings outputAlone() {
    return Settings.empty().with(Option.OUTPUT, output);
  }

  @Test
  void separateStepsRunRoundAfterRound() throws IOException {
    assertRefused(() -> Chain.subsample(CONF, outputAlone(), said::add), "pilot begins one");
    Chain.pilot(CONF, settings(ROUNDS), said::add);
    assertRefused(() -> Chain.combine(CONF, outputAlone(), said::add), "subsample comes first");
    assertRefused(() -> Chain.subsample(CONF, settings("seed=2"), said::add), "--seed was not set");

    int rounds = 0;
    for (Optional<Model> model = Optional.empty(); model.isEmpty(); rounds++) {
      assertThat(output.resolve(Model.FILE_NAME)).doesNotExist();
      Chain.subsample(CONF, outputAlone(), said::add);
      model = Chain.combine(CONF, settings(ROUNDS), said::add).map(Model.class::cast);
    }

    assertThat(rounds).isGreaterThan(1).isEqualTo(saved().rounds());
    SameFit.assertSame(saved(), inMemory(ROUNDS));
  }

  @Test
  void crashedFitReusesItsFinishedStages() throws IOException {
    crashAfter("subsample 2", ROUNDS);

    SameFit.assertSame(fit(ROUNDS + " split-size=50000"), inMemory(ROUNDS));

    assertThat(said.get(0)).startsWith("resuming");
    assertThat(said)
        .contains("subsample 2: reused from an earlier run")
        .filteredOn(line -> line.contains("done"))
        .first()
        .asString()
        .startsWith("combine 2");
  }

  /** The driver reads the scan, a reducer the step, and a mapper the parcels. */
  @ParameterizedTest
  @CsvSource({
    "step-2/scan, 40",
    "step-2/step, 40",
    "blocks-2/part-r-00000, 40",
    "blocks-2/part-r-00000, 0"
  })
  void aDamagedWorkFileIsNamed(String name, int bytesLeft) throws IOException {
    crashAfter("subsample 1", ROUNDS);
    Path file = output.resolve("_subglm").resolve(name);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), bytesLeft));

    assertThatThrownBy(() -> fit(ROUNDS))
        .isInstanceOf(IOException.class)
        .hasMessageContainingAll(name + " is damaged", "delete any folder _subglm");
  }

  @Test
  void aDamagedPlanStartsAfresh() throws IOException {
    crashAfter("pilot", "");
    Files.writeString(
        output.resolve("_subglm/plan").resolve(Fingerprint.FILE.name),
        "someone else's file, of some length");

    SameFit.assertSame(fit(""), inMemory(""));
    assertThat(said)
        .anyMatch(line -> line.contains("unreadable"))
        .noneMatch(line -> line.contains("reused"));
  }

  @Test
  void otherSettingsOrInputStartAfresh() throws IOException {
    crashAfter("pilot", "seed=1");
    Chain.pilot(CONF, settings("seed=2"), said::add);
    Files.setLastModifiedTime(table, FileTime.fromMillis(0));
    Chain.pilot(CONF, settings("seed=2"), said::add);

    assertThat(said)
        .noneMatch(line -> line.contains("reused"))
        .filteredOn(line -> line.startsWith("not resuming"))
        .satisfiesExactly(
            line -> assertThat(line).contains("--seed was '1'"),
            line -> assertThat(line).contains("table.csv has changed"));
  }

  @Test
  void inputThatChangesBetweenStagesStopsTheFit() throws IOException {
    assertRefused(
        () ->
            Chain.fit(
                CONF,
                settings(""),
                after(
                    "pilot",
                    () -> Files.writeString(table, "1,0,0,a\n", StandardOpenOption.APPEND))),
        "the input changed",
        "table.csv has changed");
    assertThat(output).doesNotExist();

    Chain.pilot(CONF, settings("").with(Option.INPUT, table.getParent()), said::add);
    Files.copy(table, table.resolveSibling("late.csv"));
    assertRefused(
        () -> Chain.subsample(CONF, outputAlone(), said::add),
        "the input changed",
        "late.csv is new");
  }

  @Test
  void pilotThatIsDrawnAgainResumesFromItsFirstTry() throws IOException {
    table =
        Fits.table(
            folder,
            "y,x,z,g",
            6_000,
            i -> Fits.line(i % 10 == 0 ? i % 7 : "NA", i % 11, i % 13, "g" + i % 3));
    crashAfter("pilot", "pilot-size=500");

    SameFit.assertSame(fit("pilot-size=500"), inMemory("pilot-size=500"));

    assertThat(said)
        .anyMatch(line -> line.startsWith("pilot: reused"))
        .anyMatch(line -> line.startsWith("pilot: done"));
  }

  @Test
  void interruptedThreadStopsTheFitAndFreesTheFolder() throws IOException {
    assertThatThrownBy(
            () -> Chain.fit(CONF, settings(""), after("pilot", Thread.currentThread()::interrupt)))
        .isInstanceOf(IOException.class);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(fit("").converged()).isTrue();
    assertThat(said).contains("pilot: reused from an earlier run");
  }
}
