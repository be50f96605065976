package io.subglm.io.delta;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.subglm.io.file.Parallel;
import io.subglm.io.snapshot.Commit;
import io.subglm.io.snapshot.Snapshot;
import io.subglm.model.Json;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Finds a Delta table's compactions. Kernel's public interface gives only snapshots. */
public final class DeltaLog {
  public static final String FORMAT = "delta";

  /** Opening more commits than this would take longer than most reads that it saves. */
  private static final int MOST_COMMITS = 10_000;

  private DeltaLog() {}

  /** The commits after a version, up to the snapshot's, whose actions all have dataChange false. */
  public static List<Commit> compactions(Configuration conf, Snapshot now, long since)
      throws IOException {
    long last = Math.min(requireNonNull(now.version), since + MOST_COMMITS);
    List<Long> versions =
        LongStream.rangeClosed(Math.max(0, since) + 1, last).boxed().collect(Collectors.toList());
    List<Boolean> keepRows =
        Parallel.map(
            conf,
            versions,
            version ->
                keepsRows(
                    conf,
                    new Path(
                        now.root, String.format(Locale.ROOT, "_delta_log/%020d.json", version))));
    return IntStream.range(0, versions.size())
        .filter(keepRows::get)
        .mapToObj(versions::get)
        .map(version -> new Commit(version - 1, version, true))
        .collect(Collectors.toList());
  }

  /** False too for a commit that has been cleaned away, or that removes no file. */
  private static boolean keepsRows(Configuration conf, Path commit) throws IOException {
    boolean removes = false;
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(commit.getFileSystem(conf).open(commit), UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        Object parsed =
            line.isBlank() ? "" : Json.read(new ByteArrayInputStream(line.getBytes(UTF_8)));
        Map<?, ?> action = parsed instanceof Map ? (Map<?, ?>) parsed : Map.of();
        for (String kind : List.of("add", "remove")) {
          Object file = action.get(kind);
          if (file instanceof Map && !Objects.equals(((Map<?, ?>) file).get("dataChange"), false)) {
            return false;
          }
        }
        removes |= action.get("remove") instanceof Map;
      }
    } catch (FileNotFoundException | JsonProcessingException unknown) {
      return false;
    }
    return removes;
  }
}
