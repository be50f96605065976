package io.subglm.model;

import java.util.List;
import java.util.Map;

/** What became of the input's rows. */
public final class RowCounts {
  private final long read;
  private final long used;
  private final long pilot;
  private final long sampled;
  private final long outsideSubset;
  private final long zeroWeight;
  private final long malformed;
  private final long separated;
  private final Map<String, Long> missing;
  private final List<String> malformedRows;

  RowCounts(Fields model) {
    read = model.count("rows_read");
    used = model.count("rows_used");
    pilot = model.count("rows_pilot");
    sampled = model.count("rows_sampled");
    Fields dropped = model.object("rows_dropped");
    outsideSubset = dropped.names().contains("subset") ? dropped.count("subset") : 0;
    separated = dropped.names().contains("separated") ? dropped.count("separated") : 0;
    zeroWeight = dropped.count("zero_weight");
    malformed = dropped.count("malformed");
    missing = dropped.object("missing").each(dropped.object("missing")::count);
    malformedRows = dropped.list("malformed_rows", String.class);
  }

  public long read() {
    return read;
  }

  public long used() {
    return used;
  }

  public long dropped() {
    return read - used;
  }

  public long pilot() {
    return pilot;
  }

  /** Drawn in the last round. */
  public long sampled() {
    return sampled;
  }

  /** Read and left out by --subset. The rows of a partition that it ruled out are not read. */
  public long outsideSubset() {
    return outsideSubset;
  }

  /** Left out because only an infinite coefficient or effect would fit them. */
  public long separated() {
    return separated;
  }

  public long zeroWeight() {
    return zeroWeight;
  }

  /** Skipped under --max-bad-rows. */
  public long malformed() {
    return malformed;
  }

  /**
   * Dropped rows, under the first column that each misses, or else the function that is NA there.
   */
  public Map<String, Long> missing() {
    return missing;
  }

  /** The first hundred malformed rows, each with its place and reason. */
  public List<String> malformedRows() {
    return malformedRows;
  }
}
