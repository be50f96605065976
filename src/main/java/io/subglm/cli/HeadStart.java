package io.subglm.cli;

import java.security.SecureRandom;

/**
 * Sets up, on an idle core, the parts of the JDK that a job's submission needs and that are slow at
 * their first use. It touches nothing of Hadoop, whose static state must wait for the options.
 */
final class HeadStart {
  private HeadStart() {}

  static void begin() {
    Thread thread = new Thread(HeadStart::run, "subglm head start");
    thread.setDaemon(true);
    thread.start();
  }

  private static void run() {

    // The names of locks and scratch folders.
    new SecureRandom().nextLong();
  }
}
