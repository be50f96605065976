package io.subglm.fit.sketch;

import io.subglm.sampling.SampleBatch;
import io.subglm.step.TwoCores;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/**
 * Sums a large sample in two halves at once. Where it is cut depends on the sample alone, so the
 * rounding is the same whether or not a second core is free.
 */
final class Halves {
  /** Fewer take about as long as starting a thread. */
  private static final int LEAST_BATCHES = 16;

  /** The second half has matrices of its own, which up to this order take 1 MB each. */
  private static final int MOST_ORDER = 512;

  private Halves() {}

  /**
   * Adds each batch to its target. Batches that share a target follow each other.
   *
   * @param adders gives each thread its means of adding a batch
   */
  @SuppressWarnings("ReferenceEquality")
  static void sum(
      List<SampleBatch> batches,
      List<Sums> targets,
      Supplier<BiConsumer<SampleBatch, Sums>> adders) {
    int count = batches.size();
    if (count < LEAST_BATCHES || targets.get(0).score.length > MOST_ORDER) {
      add(batches, targets, adders.get());
      return;
    }
    int cut = count / 2;
    Sums shared = targets.get(cut);
    Sums apart = new Sums(shared.score.length);
    List<Sums> later = new ArrayList<>(targets.subList(cut, count));
    later.replaceAll(target -> target == shared ? apart : target);
    TwoCores.run(
        () -> add(batches.subList(0, cut), targets, adders.get()),
        () -> add(batches.subList(cut, count), later, adders.get()));
    shared.combine(apart);
  }

  private static void add(
      List<SampleBatch> batches, List<Sums> targets, BiConsumer<SampleBatch, Sums> adder) {
    for (int b = 0; b < batches.size(); b++) {
      adder.accept(batches.get(b), targets.get(b));
    }
  }
}
