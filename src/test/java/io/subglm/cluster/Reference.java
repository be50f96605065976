package io.subglm.cluster;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.testing.Fits;
import io.subglm.testing.SameFit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** The table that the cluster's tests fit, and its fits on the local runner. */
final class Reference {
  /** Its name is the local file's, since the name keys the draws. */
  static final String ON_HDFS = "/data/table.csv";

  static final int ROWS = 100_000;

  /** The comparison and the ampersand must survive XML. */
  static final String FORMULA = "y ~ x + g + I(x < 0 & z > 0)";

  final Path table;

  private final Path folder;

  Reference(Path folder) {
    this.folder = folder;
    table = SameFit.counts(folder, ROWS);
  }

  /** {@code options} is written "blocks=3 seed=1". */
  Settings settings(String options) {
    return Fits.settings(table, FORMULA, "family=poisson " + options);
  }

  /** The local runner and file system, whatever defaults the mini cluster has added to this JVM. */
  static Configuration local() {
    Configuration local = new Configuration();
    local.set("fs.defaultFS", "file:///");
    local.set("mapreduce.framework.name", "local");
    return local;
  }

  Model localFit(String options) throws IOException {
    return Chain.fit(
        local(),
        settings(options).with(Option.OUTPUT, Files.createTempDirectory(folder, "model")),
        line -> {});
  }

  /** The command line for the same fit on HDFS. */
  List<String> words(String command, String output, String options) {
    List<String> words = new ArrayList<>(List.of(command));
    settings(options)
        .with(Option.INPUT, ON_HDFS)
        .with(Option.OUTPUT, output)
        .asMap()
        .forEach((option, value) -> words.add(option.flag() + "=" + value));
    return words;
  }
}
