package io.subglm.fit.shared;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.fit.problem.SampleLimits;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.Round;
import io.subglm.step.Blocks;
import io.subglm.step.Gatherer;
import io.subglm.step.Merger;
import io.subglm.step.Outbox;
import io.subglm.step.Scan;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Packs the blocks of many fits into few reducers, since most are small and each reducer costs. */
final class SharedBlocks implements Blocks, Serializable {
  private static final long serialVersionUID = 1L;

  /** Even small fits gain from a second core. */
  private static final int LEAST_REDUCERS = 2;

  private final Map<Integer, Scan> scans;
  private final long maxBadRows;

  /** By member and block. A scan without blocks has one, which merges its summaries. */
  private final Map<Integer, int[]> reducers = new TreeMap<>();

  private final int count;

  SharedBlocks(Map<Integer, Scan> scans, long maxBadRows) {
    this.scans = scans;
    this.maxBadRows = maxBadRows;
    int blocks = scans.values().stream().mapToInt(SharedBlocks::blocksOf).sum();
    double values = scans.values().stream().mapToDouble(SharedBlocks::valuesOf).sum();
    count =
        (int)
            Math.min(
                blocks, Math.max(LEAST_REDUCERS, Math.ceil(values / SampleLimits.HELD_VALUES)));
    double[] loads = new double[count];
    scans.forEach(
        (m, scan) -> {
          int[] own = new int[blocksOf(scan)];
          for (int block = 0; block < own.length; block++) {
            for (int r = 0; r < loads.length; r++) {
              own[block] = loads[r] < loads[own[block]] ? r : own[block];
            }
            loads[own[block]] += valuesOf(scan) / own.length;
          }
          reducers.put(m, own);
        });
  }

  private static int blocksOf(Scan scan) {
    return scan.blocks().map(Blocks::count).orElse(1);
  }

  private static double valuesOf(Scan scan) {
    if (!(scan instanceof Round)) {
      return 1;
    }
    Draw draw = ((Round) scan).draw;
    return (double) draw.size * SampleLimits.valuesPerRow(draw.problem.design.width());
  }

  /**
   * A parcel for one member's block, or with no content, the word that the block is this reducer's.
   */
  private static final class Addressed implements Serializable {
    private static final long serialVersionUID = 1L;

    final int member;
    final int block;
    final @Nullable Serializable content;

    Addressed(int member, int block, @Nullable Serializable content) {
      this.member = member;
      this.block = block;
      this.content = content;
    }
  }

  /** The outbox of one member in one task. It first opens each block, which may get no row. */
  Outbox outboxOf(int member, Outbox shared) {
    int[] own = requireNonNull(reducers.get(member));
    for (int block = 0; block < own.length; block++) {
      shared.send(own[block], new Addressed(member, block, null));
    }
    return new Outbox() {
      @Override
      public void send(int block, Serializable parcel) {
        shared.send(own[block], new Addressed(member, block, parcel));
      }

      @Override
      public int senders() {
        return scans.size() * shared.senders();
      }
    };
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public String conclusionName() {
    return scans.values().stream()
        .flatMap(scan -> scan.blocks().stream())
        .map(Blocks::conclusionName)
        .distinct()
        .collect(Collectors.joining(", "));
  }

  @Override
  public Gatherer<Parts> worker() {
    return new Worker();
  }

  private final class Worker implements Gatherer<Parts> {
    /** By member and block. */
    private final NavigableMap<Integer, Map<Integer, Gatherer<? extends Serializable>>> workers =
        new TreeMap<>();

    private final RowTally unrouted = new RowTally(maxBadRows);

    @Override
    public void accept(Object parcel) {
      if (parcel instanceof Addressed) {
        Addressed addressed = (Addressed) parcel;
        Gatherer<?> worker =
            workers
                .computeIfAbsent(addressed.member, unused -> new TreeMap<>())
                .computeIfAbsent(addressed.block, unused -> workerOf(addressed.member));
        if (addressed.content != null) {
          worker.accept(addressed.content);
        }
        return;
      }
      MemberSummaries summaries = (MemberSummaries) parcel;
      unrouted.combine(summaries.unrouted);
      workers.forEach(
          (m, own) ->
              own.values()
                  .forEach(worker -> worker.accept(requireNonNull(summaries.byMember.get(m)))));
    }

    private Gatherer<? extends Serializable> workerOf(int member) {
      Optional<Blocks> blocks = requireNonNull(scans.get(member)).blocks();
      return blocks.isPresent() ? blocks.get().worker() : new Merger();
    }

    /** Each member's rows are let go once it is fitted. */
    @Override
    public Parts finish() {
      Parts parts = new Parts();
      parts.unrouted = unrouted;
      while (!workers.isEmpty()) {
        int member = workers.firstKey();
        try {
          requireNonNull(workers.remove(member))
              .values()
              .forEach(worker -> parts.add(member, worker.finish()));
        } catch (InputException e) {
          parts.failures.put(member, String.valueOf(e.getMessage()));
        }
      }
      return parts;
    }
  }
}
