package io.subglm.engine.runtime;

import java.util.Timer;
import java.util.TimerTask;

/** Gives a sign of life every ten seconds, until it is stopped. */
public final class Heartbeat {
  private static final long PERIOD_MILLIS = 10_000;

  private final Timer timer = new Timer("subglm heartbeat", true);

  public Heartbeat(Runnable beat) {
    this(beat, 0);
  }

  /** Beats more often where someone's patience, if it is not 0, is shorter than four periods. */
  public Heartbeat(Runnable beat, long patienceMillis) {
    long period =
        patienceMillis > 0 ? Math.min(PERIOD_MILLIS, 1 + patienceMillis / 4) : PERIOD_MILLIS;
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            beat.run();
          }
        },
        period,
        period);
  }

  public void stop() {
    timer.cancel();
  }
}
