package io.subglm.table;

/** Rules out whole partitions of a table, so that their files are never opened. */
@FunctionalInterface
public interface PartitionFilter {
  /** Keeps every partition. */
  PartitionFilter NONE = partitions -> new boolean[partitions.size()];

  /**
   * For each partition, whether none of its rows can be wanted, whatever its other columns hold.
   *
   * @param partitions one row for each partition, with only the partition columns, typed as the
   *     table types them
   */
  boolean[] rulesOut(RowBatch partitions);
}
