package io.subglm.step;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/**
 * Runs independent pieces of one task on two threads. Many fits are concluded, tested and written
 * in a single reducer, and more threads would take more than its share of a cluster's node and of
 * its heap.
 */
public final class TwoCores {
  /** Pieces may have pieces of their own, which then run where they are. */
  private static final Semaphore SECOND_CORE = new Semaphore(1);

  private TwoCores() {}

  /** For two pieces. */
  public static void run(Runnable first, Runnable second) {
    run(new ConcurrentLinkedQueue<>(List.of(first, second)));
  }

  /** Joins the results of two pieces. */
  public static <A, B, R> R join(
      Supplier<A> first, Supplier<B> second, BiFunction<A, B, R> joiner) {
    List<A> left = new ArrayList<>();
    List<B> right = new ArrayList<>();
    run(() -> left.add(first.get()), () -> right.add(second.get()));
    return joiner.apply(left.get(0), right.get(0));
  }

  /** Empties the queue, which is a concurrent one, so that each piece is let go once it has run. */
  public static void run(Queue<Runnable> waiting) {
    Runnable work =
        () -> {
          try {
            for (Runnable piece = waiting.poll(); piece != null; piece = waiting.poll()) {
              piece.run();
            }
          } finally {
            // After a failure the other thread stops too.
            waiting.clear();
          }
        };
    if (!SECOND_CORE.tryAcquire()) {
      work.run();
      return;
    }
    try {
      runTwice(work);
    } finally {
      SECOND_CORE.release();
    }
  }

  private static void runTwice(Runnable work) {
    CompletableFuture<Void> second =
        CompletableFuture.runAsync(work, task -> new Thread(task, "subglm second core").start());
    try {
      work.run();
    } finally {
      await(second);
    }
  }

  private static void await(CompletableFuture<Void> thread) {
    try {
      thread.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error) {
        throw (Error) e.getCause();
      }
      throw e.getCause() instanceof RuntimeException ? (RuntimeException) e.getCause() : e;
    }
  }
}
