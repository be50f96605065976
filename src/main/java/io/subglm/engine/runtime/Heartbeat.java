package io.subglm.engine.runtime;

import java.util.Timer;
import java.util.TimerTask;

/** Gives a sign of life every ten seconds, until it is stopped. */
public final class Heartbeat {
  private static final long PERIOD_MILLIS = 10_000;

  private final Timer timer = new Timer("subglm heartbeat", true);

  public Heartbeat(Runnable beat) {
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            beat.run();
          }
        },
        PERIOD_MILLIS,
        PERIOD_MILLIS);
  }

  public void stop() {
    timer.cancel();
  }
}
