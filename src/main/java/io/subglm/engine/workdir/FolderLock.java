package io.subglm.engine.workdir;

import io.subglm.engine.runtime.Heartbeat;
import io.subglm.error.InputException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.slf4j.LoggerFactory;

/**
 * Keeps a folder to one run. A run writes a file of its own and then looks for those of others, so
 * of two runs at least one sees the other; this needs no atomic creation, which object stores lack.
 * A crashed run's file is removed once its process is gone or, on another host, has fallen silent.
 */
final class FolderLock {
  /** The process, its start in seconds since 1970, a random token and the host. */
  private static final Pattern NAME = Pattern.compile("lock-(\\d{1,18})-(\\d{1,18})-\\w+-(.+)");

  private static final long SILENCE_MILLIS = 60_000;

  /** How long the winner of a tie waits for the loser to withdraw. */
  private static final long TIE_MILLIS = 1_000;

  /** Differs between any two runs. */
  final String token = Long.toHexString(ThreadLocalRandom.current().nextLong());

  private final FileSystem fs;
  private final Path file;
  private final String host;
  private final Heartbeat heartbeat;
  private boolean released;

  /** Takes the lock, or throws an InputException that names its holder. */
  FolderLock(FileSystem fs, Path folder, Consumer<String> progress) throws IOException {
    this.fs = fs;
    host = InetAddress.getLocalHost().getHostName().replaceAll("[^\\w.-]", "_");
    ProcessHandle self = ProcessHandle.current();
    file = new Path(folder, "lock-" + self.pid() + "-" + startOf(self) + "-" + token + "-" + host);
    fs.create(file).close();
    heartbeat = new Heartbeat(this::renew);
    try {
      awaitOthers(progress);
    } catch (IOException | RuntimeException e) {
      release();
      throw e;
    }
  }

  static boolean isLock(Path path) {
    return NAME.matcher(path.getName()).matches();
  }

  private void awaitOthers(Consumer<String> progress) throws IOException {
    long began = System.nanoTime();
    // Ages are taken by the file system's clock, on which all hosts agree.
    long created = fs.getFileStatus(file).getModificationTime();
    Map<Path, Long> firstSeen = new HashMap<>();
    for (boolean alone = false; !alone; ) {
      alone = true;
      long waited = (System.nanoTime() - began) / 1_000_000;
      for (FileStatus other : fs.listStatus(file.getParent())) {
        Matcher name = NAME.matcher(other.getPath().getName());
        if (!name.matches() || name.group().equals(file.getName())) {
          continue;
        }
        String holder = "process " + name.group(1) + " on " + name.group(3);
        boolean here = name.group(3).equals(host);
        long touched = other.getModificationTime();
        if (here ? !isRunning(name) : created + waited - touched > SILENCE_MILLIS) {
          fs.delete(other.getPath(), false);
          continue;
        }
        Long before = firstSeen.putIfAbsent(other.getPath(), touched);
        boolean alive = here || (before != null && before != touched);
        if (alive && (waited > TIE_MILLIS || name.group().compareTo(file.getName()) < 0)) {
          throw new InputException("another run, " + holder + ", is writing to this --output");
        } else if (!alive && before == null) {
          progress.accept("waiting up to a minute to see whether " + holder + " is still at work");
        }
        alone = false;
      }
      pauseUnless(alone);
    }
  }

  private static void pauseUnless(boolean alone) throws InterruptedIOException {
    try {
      Thread.sleep(alone ? 0 : 200);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the run was stopped");
    }
  }

  /**
   * The start tells a process from a later one with its number. It shifts when the clock is set.
   */
  private static boolean isRunning(Matcher name) {
    return ProcessHandle.of(Long.parseLong(name.group(1)))
        .filter(process -> Math.abs(startOf(process) - Long.parseLong(name.group(2))) <= 5)
        .isPresent();
  }

  private static long startOf(ProcessHandle process) {
    return process.info().startInstant().map(Instant::getEpochSecond).orElse(0L);
  }

  private synchronized void renew() {
    try {
      if (isHeld()) {
        fs.create(file).close();
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(FolderLock.class).warn("could not renew {}", file, e);
    }
  }

  /** False after another run has taken this one for dead, as when its machine slept. */
  synchronized boolean isHeld() throws IOException {
    return !released && fs.exists(file);
  }

  synchronized void release() throws IOException {
    released = true;
    heartbeat.stop();
    fs.delete(file, false);
  }
}
