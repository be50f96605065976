package io.subglm.io;

import io.subglm.error.InputException;
import io.subglm.io.file.HadoopKeys;
import io.subglm.settings.Option;
import io.subglm.table.RowFilter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.jspecify.annotations.Nullable;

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

  /**
   * What two levels of reducers merge at the default --fan-in. A bigger table gets bigger splits.
   */
  private static final int MOST_DEFAULT_SPLITS = 160_000;

  /**
   * The same for a scan of chunks. Of 10 TB a pilot's task then reads 7 MB, and sends under 1 MB.
   */
  private static final int MOST_SPARSE_SPLITS = 2_000;

  /** In job.splitmetainfo, a split's count of hosts and its offset and length take at most this. */
  private static final int INDEX_BYTES = 1 + 7 + 7;

  /** That file's header, version and count of splits take less than this. */
  private static final int HEADER_BYTES = 32;

  private final Table table;
  private final List<TableSplit> splits = new ArrayList<>();
  private TableSplit filling = new TableSplit();
  private long load;

  private SplitPlanner(Table table) {
    this.table = table;
  }

  static List<TableSplit> plan(Configuration conf, Table table) {
    return plan(conf, table, null);
  }

  /** For a scan of the rows that the filter wants. */
  static List<TableSplit> plan(Configuration conf, Table table, @Nullable RowFilter filter) {
    SplitPlanner planner = new SplitPlanner(table);
    long size =
        table.settings.count(
            Option.SPLIT_SIZE, conf.getLongBytes(MAX_SIZE_KEY, 0), 1, Long.MAX_VALUE);
    if (size > 0 && table.totalBytes() / size > MOST_SPLITS) {
      throw new InputException(
          "a split size of " + size + " bytes makes over a million tasks; raise --split-size");
    }
    if (!HadoopKeys.runsLocally(conf)) {
      boolean sparse = filter != null && filter.isSparse();
      planner.planForCluster(conf, size, sparse ? MOST_SPARSE_SPLITS : MOST_DEFAULT_SPLITS);
    } else if (size > 0) {
      planner.cut(file -> size, 0);
    } else {
      int cores = Runtime.getRuntime().availableProcessors();
      planner.shareEvenly(Math.max(1, conf.getInt("mapreduce.local.map.tasks.maximum", cores)));
    }
    planner.endSplit();
    return planner.splits;
  }

  /** Keeps within Hadoop's limits on a job's tasks and on the file that says where they read. */
  private void planForCluster(Configuration conf, long size, int mostByDefault) {
    long bytes =
        conf.getLong(
            MRJobConfig.SPLIT_METAINFO_MAXSIZE, MRJobConfig.DEFAULT_SPLIT_METAINFO_MAXSIZE);
    long room = bytes > 0 ? bytes - HEADER_BYTES : Integer.MAX_VALUE;
    int maps = conf.getInt(MRJobConfig.JOB_MAX_MAP, MRJobConfig.DEFAULT_JOB_MAX_MAP);
    long most = Math.max(1, Math.min(room / INDEX_BYTES, maps > 0 ? maps : Long.MAX_VALUE));
    if (size > 0) {
      cut(file -> size, 0);
    } else {
      cutAtBlocks(Math.min(most, mostByDefault));
    }
    if (splits.size() > most) {
      throw new InputException(
          "a split size of "
              + size
              + " bytes makes "
              + splits.size()
              + " tasks, and this cluster allows a job "
              + most
              + "; raise --split-size");
    }
    splits.forEach(split -> split.hostBytes = room / splits.size() - INDEX_BYTES);
  }

  /** A block for each split, or as many as keep the splits to this number. */
  private void cutAtBlocks(long most) {
    long least = 0;
    do {
      long wanted = least;
      splits.clear();
      cut(
          file -> {
            long block = file.blockSize > 0 ? file.blockSize : 128 << 20;
            return block * (1 + wanted / block);
          },
          REMOTE_OPEN_COST);
      long work = table.totalBytes() + table.files().size() * REMOTE_OPEN_COST;
      least = Math.max(least + least / 4 + 1, work / most);
    } while (splits.size() > most);
  }

  /** Cuts each file at multiples of a size. */
  private void cut(ToLongFunction<InputFile> sizeFor, long openCost) {
    for (InputFile file : table.files()) {
      long size = sizeFor.applyAsLong(file);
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
    endSplit();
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
