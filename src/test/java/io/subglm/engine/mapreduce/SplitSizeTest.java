package io.subglm.engine.mapreduce;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.model.Model;
import io.subglm.testing.SameFit;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** How the table is cut into tasks makes no difference to the fit. */
class SplitSizeTest extends LocalFits {
  @Test
  void splitsFrom64KbToTheWholeFileGiveOneAnswer() throws IOException {
    table = SameFit.counts(folder, 60_000);
    Model whole = fit("split-size=1e9");

    assertThat(whole.rows().sampled()).isLessThan(30_000);
    SameFit.assertSame(fit("overwrite=true split-size=65536"), whole);
    SameFit.assertSame(fit("overwrite=true split-size=500001"), whole);
  }

  @Test
  void mergingManyMappersFirstGivesTheSameAnswer() throws IOException {
    String options =
        "overwrite=true method=weighted pilot-size=300 sample-size=1500 blocks=3 cap=exact";
    Model direct = fit(options);

    SameFit.assertSame(fit(options + " split-size=20000 fan-in=4"), direct);

    assertThat(said).filteredOn(line -> line.contains("scan: done")).hasSize(3);
  }
}
