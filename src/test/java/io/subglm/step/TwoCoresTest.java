package io.subglm.step;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TwoCoresTest {
  @Test
  void runsEachPieceOnce() {
    AtomicInteger runs = new AtomicInteger();
    TwoCores.run(new ConcurrentLinkedQueue<>(Collections.nCopies(1000, runs::incrementAndGet)));
    assertThat(runs).hasValue(1000);
  }

  @Test
  void piecesOfPiecesTakeNoThirdThread() {
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    Runnable inner = () -> threads.add(Thread.currentThread());
    Phaser both = new Phaser(2);
    Runnable outer =
        () -> {
          both.arriveAndAwaitAdvance();
          TwoCores.run(new ConcurrentLinkedQueue<>(Collections.nCopies(100_000, inner)));
        };
    TwoCores.run(new ConcurrentLinkedQueue<>(List.of(outer, outer)));
    assertThat(threads).hasSize(2);
  }

  /** The two pieces wait for each other, so each thread has one. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void failureOfEitherThreadReachesTheCaller(boolean ofCaller) {
    Thread caller = Thread.currentThread();
    Phaser both = new Phaser(2);
    Runnable piece =
        () -> {
          both.arriveAndAwaitAdvance();
          if (caller.equals(Thread.currentThread()) == ofCaller) {
            throw new IllegalStateException("failed");
          }
        };
    assertThatThrownBy(() -> TwoCores.run(new ConcurrentLinkedQueue<>(List.of(piece, piece))))
        .isInstanceOf(IllegalStateException.class);
  }
}
