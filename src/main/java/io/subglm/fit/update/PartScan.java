package io.subglm.fit.update;

import io.subglm.fit.round.Draw;
import io.subglm.step.Collector;
import io.subglm.step.Counted;
import io.subglm.step.Mergeable;
import io.subglm.step.Outbox;
import io.subglm.step.Scan;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An anchored scan of some of the input's files, which keeps each part's sums and rows apart. */
final class PartScan implements Scan {
  private static final long serialVersionUID = 1L;

  private final Draw draw;

  /** Each file's part, by its relative name. */
  private final Map<String, Integer> partOf = new HashMap<>();

  private final int mostRows;

  /** Beyond {@code mostRows} drawn rows, all are thinned. */
  PartScan(Draw draw, List<List<FileStamp>> groups, int mostRows) {
    this.draw = draw;

    this.mostRows = mostRows;
    IntStream.range(0, groups.size())
        .forEach(part -> groups.get(part).forEach(file -> partOf.put(file.name, part)));
  }

  @Override
  public String name() {
    return "sketch " + draw.number;
  }

  @Override
  public List<Column> columns() {
    return draw.problem.design.frame().columns();
  }

  @Override
  public boolean reads(String relativeName) {
    return partOf.containsKey(relativeName);
  }

  Found nothing() {
    return new Found(mostRows);
  }

  /** What a part without any row has. */
  PartSums empty() {
    return new PartSums.Adder(draw).finish();
  }

  @Override
  public Collector collector(Outbox outbox) {
    return new Collector() {
      private final Found found = nothing();
      private PartSums.@Nullable Adder adder;
      private int current = -1;

      @Override
      public void accept(RowBatch batch) {
        Integer part = partOf.get(batch.origin().relativeName());
        if (part == null) {
          return;
        } else if (adder == null || part != current) {
          finish();
          adder = new PartSums.Adder(draw);
          current = part;
        }
        adder.accept(batch, mostRows);
      }

      @Override
      public Found finish() {
        if (adder != null) {
          found.add(current, adder.finish());
          adder = null;
        }
        return found;
      }
    };
  }

  /** The sums of the parts that some tasks have met. */
  static final class Found implements Mergeable<Found>, Counted {
    private static final long serialVersionUID = 1L;

    final Map<Integer, PartSums> byPart = new TreeMap<>();
    private final int mostRows;

    private Found(int mostRows) {
      this.mostRows = mostRows;
    }

    private void add(int part, PartSums sums) {
      byPart.merge(part, sums, PartSums::plus);
      while (rowsSampled() > mostRows) {
        Collections.max(byPart.values(), Comparator.comparingInt(one -> one.rows.size()))
            .rows
            .halve();
      }
    }

    @Override
    public void combine(Found other) {
      other.byPart.forEach(this::add);
    }

    @Override
    public long rowsRead() {
      return byPart.values().stream().mapToLong(sums -> sums.totals.rowsRead()).sum();
    }

    @Override
    public long rowsUsed() {
      return byPart.values().stream().mapToLong(sums -> sums.totals.rowsUsed()).sum();
    }

    @Override
    public long rowsSampled() {
      return byPart.values().stream().mapToLong(sums -> sums.rows.size()).sum();
    }
  }
}
