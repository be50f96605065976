package io.subglm.io;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Cuts big files and packs small ones into splits, in file order. */
final class SplitPlanner {
  private static final String MAX_SIZE_KEY = "mapreduce.input.fileinputformat.split.maxsize";

  /** Opening a file takes about as long as scanning this many bytes, locally and on a cluster. */
  private static final long LOCAL_OPEN_COST = 32 << 10;

  private static final long REMOTE_OPEN_COST = 256 << 10;

  /** Less work than this, in bytes of plain text, does not repay a local task's fixed cost. */
  private static final long LEAST_LOCAL_WORK = 4 << 20;

  private static final long MOST_LOCAL_WORK = 2L << 30;
  private static final int MOST_SPLITS = 1_000_000;

  private final Table table;
  private final List<TableSplit> splits = new ArrayList<>();
  private TableSplit filling = new TableSplit();
  private long load;

  private SplitPlanner(Table table) {
    this.table = table;
  }

  static List<TableSplit> plan(Configuration conf, Table table) {
    SplitPlanner planner = new SplitPlanner(table);
    long size =
        table.settings.count(
            Option.SPLIT_SIZE, conf.getLongBytes(MAX_SIZE_KEY, 0), 1, Long.MAX_VALUE);
    if (size > 0 && table.totalBytes() / size > MOST_SPLITS) {
      throw new InputException(
          "a split size of " + size + " bytes makes over a million tasks; raise --split-size");
    }
    if (size > 0) {
      planner.cutBySize(size, 0);
    } else if (conf.get("mapreduce.framework.name", "local").equals("local")) {
      int cores = Runtime.getRuntime().availableProcessors();
      planner.shareEvenly(Math.max(1, conf.getInt("mapreduce.local.map.tasks.maximum", cores)));
    } else {
      planner.cutBySize(0, REMOTE_OPEN_COST);
    }
    planner.endSplit();
    return planner.splits;
  }

  /** Cuts each file at multiples of the size, or of its block size where that is 0. */
  private void cutBySize(long given, long openCost) {
    for (InputFile file : table.files()) {
      long size = given > 0 ? given : file.blockSize > 0 ? file.blockSize : 128 << 20;
      for (long start = 0; start < file.length(); ) {
        long length = file.length() - start;
        length = table.canSplit(file) ? Math.min(length, size) : length;
        if (length + openCost > size - load) {
          endSplit();
        }
        filling.pieces.add(new Piece(file, start, start + length));
        load += length + openCost;
        start += length;
      }
    }
  }

  /** Makes the same number of splits for each thread, with equal work in each. */
  private void shareEvenly(int threads) {
    long work = 0;
    for (InputFile file : table.files()) {
      work += workOf(table.head, file);
    }
    long waves = 1 + work / (threads * MOST_LOCAL_WORK);
    long count = Math.max(1, Math.min(threads * waves, work / LEAST_LOCAL_WORK));
    long share = work / count + 1;
    // The load runs on from split to split, so that rounding does not pile up in the last one.
    for (InputFile file : table.files()) {
      long cost = costPerByte(table.head, file);
      load += LOCAL_OPEN_COST;
      for (long start = 0; start < file.length(); ) {
        long length = file.length() - start;
        long room =
            splits.size() + 1 >= count ? Long.MAX_VALUE : (splits.size() + 1) * share - load;
        boolean cut = table.canSplit(file) && length * cost > share / 16;
        if (!filling.pieces.isEmpty() && room < (cut ? share / 64 : length * cost / 2)) {
          endSplitKeepingLoad();
          continue;
        }
        if (cut && length * cost - share / 64 > room) {
          length = Math.min(length, Math.max(room, share / 64) / cost + 1);
        }
        filling.pieces.add(new Piece(file, start, start + length));
        load += length * cost;
        start += length;
      }
    }
  }

  /** The time that a local file takes, in bytes of plain text. */
  static long workOf(TableHead head, InputFile file) {
    return LOCAL_OPEN_COST + file.length() * costPerByte(head, file);
  }

  /** Roughly, against a byte of plain text. */
  private static long costPerByte(TableHead head, InputFile file) {
    return head.likelyFormat(file).isColumnar() ? 2 : head.likelyCompression(file).cost;
  }

  private void endSplit() {
    endSplitKeepingLoad();
    load = 0;
  }

  private void endSplitKeepingLoad() {
    if (!filling.pieces.isEmpty()) {
      filling.place = splits.size();
      splits.add(filling);
      filling = new TableSplit();
    }
  }
}
