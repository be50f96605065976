package io.subglm.engine.mapreduce;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.engine.runtime.LocalRunner;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.error.InputException;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import io.subglm.testing.SameFit;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The setting of the tests that run the chain on the local runner. */
abstract class LocalFits {
  static final Configuration CONF = LocalRunner.tuned(new Configuration());

  /** The progress lines so far. */
  final List<String> said = new ArrayList<>();

  @TempDir Path folder;
  Path output;
  Path table;

  /** What a test does in the middle of a fit. */
  interface Event {
    void happen() throws IOException;
  }

  @BeforeEach
  void makeTable() {
    output = folder.resolve("model");
    table = SameFit.counts(folder, 4_000);
  }

  Settings settings(String options) {
    return Fits.settings(table, "y ~ x + z + g", "family=poisson " + options)
        .with(Option.OUTPUT, output);
  }

  Model fit(String options) throws IOException {
    return Chain.fit(CONF, settings(options), said::add);
  }

  /** Progress that sets off the event when a job is done. */
  static Consumer<String> after(String job, Event event) {
    return line -> {
      try {
        if (line.startsWith(job + ": done")) {
          event.happen();
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  void crashAfter(String job, String options) {
    assertThatThrownBy(
            () ->
                Chain.fit(
                    CONF,
                    settings(options),
                    after(
                        job,
                        () -> {
                          throw new IOException("crash");
                        })))
        .hasRootCauseMessage("crash");
  }

  static void assertRefused(ThrowingCallable run, String... parts) {
    assertThatThrownBy(run).isInstanceOf(InputException.class).hasMessageContainingAll(parts);
  }

  Model saved() throws IOException {
    return SavedModels.load(CONF, output.toString());
  }
}
