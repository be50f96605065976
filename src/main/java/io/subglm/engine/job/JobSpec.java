package io.subglm.engine.job;

import io.subglm.engine.runtime.SideFile;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The reducing side of one job: its name, reducers, side files and output. */
public final class JobSpec {
  final String name;
  public final Path output;

  /** Null in a job of mappers alone. */
  final @Nullable Class<? extends ParcelReducer<?, ?>> reducer;

  final int reducers;

  /** The folder that each side file is in. */
  final Map<SideFile<?>, Path> sideFiles = new LinkedHashMap<>();

  boolean writesParcels;

  public JobSpec(
      String name,
      Path output,
      @Nullable Class<? extends ParcelReducer<?, ?>> reducer,
      int reducers) {
    this.name = name;
    this.output = output;
    this.reducer = reducer;
    this.reducers = reducers;
  }

  public JobSpec with(SideFile<?> file, Path folder) {
    sideFiles.put(file, folder);
    return this;
  }

  /** The reducers write parcels for a later job, and not named files. */
  public JobSpec writingParcels() {
    writesParcels = true;
    return this;
  }
}
