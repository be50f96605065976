package io.subglm.engine.runtime;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.util.ShutdownHookManager;

/** A clean-up that runs once: on {@link #close}, or earlier if a signal ends the JVM. */
public final class OnShutdown implements Closeable {
  /** Higher runs first: jobs end before their folder is unlocked and the file systems close. */
  public static final int JOBS = FileSystem.SHUTDOWN_HOOK_PRIORITY + 40;

  public static final int FILES = FileSystem.SHUTDOWN_HOOK_PRIORITY + 30;

  static final int SCRATCH = FileSystem.SHUTDOWN_HOOK_PRIORITY + 20;

  private final Closeable cleanUp;
  private final Runnable hook = this::runAsHook;
  private boolean done;

  public OnShutdown(int priority, Closeable cleanUp) throws IOException {
    this.cleanUp = cleanUp;
    if (hasBegun()) {
      cleanUp.close();
      throw new InterruptedIOException("the run was stopped");
    }
    ShutdownHookManager.get().addShutdownHook(hook, priority, 60, TimeUnit.SECONDS);
  }

  public static boolean hasBegun() {
    return ShutdownHookManager.get().isShutdownInProgress();
  }

  @Override
  public void close() throws IOException {
    try {
      runOnce();
    } finally {
      if (!hasBegun()) {
        ShutdownHookManager.get().removeShutdownHook(hook);
      }
    }
  }

  private synchronized void runOnce() throws IOException {
    if (!done) {
      done = true;
      cleanUp.close();
    }
  }

  private void runAsHook() {
    try {
      runOnce();
    } catch (IOException e) {
      System.err.println("subglm: could not clean up while stopping: " + e.getMessage());
    }
  }
}
