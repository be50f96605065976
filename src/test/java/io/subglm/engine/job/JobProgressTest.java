package io.subglm.engine.job;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class JobProgressTest {
  @Test
  void aQuarterInAMinuteLeavesThree() {
    assertThat(JobProgress.line("pilot", 0.25, 0, 6_000_000, 60))
        .isEqualTo("pilot: 25% read, 6,000,000 rows, 100,000 a second, about 3 min left");
  }

  @Test
  void whatIsNotKnownIsNotShown() {
    assertThat(JobProgress.line("pilot", 0, 0, 0, 60)).isEqualTo("pilot: 0% read");
    assertThat(JobProgress.line("pilot", 1, 0.5, 9, 60)).isEqualTo("pilot: all read, 50% added up");
  }
}
