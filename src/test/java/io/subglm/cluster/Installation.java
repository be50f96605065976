package io.subglm.cluster;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Hadoop's libraries as a cluster's nodes have them. The tests start over a hundred JVMs, which
 * spend most of their time on loading the same classes, so these can be archived for them.
 */
final class Installation {
  /** What a cluster lacks: our classes, the libraries that the jar must bring, and the tests'. */
  private static final Pattern NOT_ON_A_CLUSTER =
      Pattern.compile(
          "(classes|commons-numbers|picocli|fastdoubleparser|aircompressor|parquet|delta|iceberg|caffeine|Roaring|hive|libthrift|libfb303|jts|commons-pool|"
              + "jackson-datatype-jdk8|orc-|threeten|jspecify|zstd|junit|jqwik|assertj|archunit|jmh|mockito|byte-buddy|surefire|oozie|openjpa|subglm|test-classes|hadoop-minikdc).*|.*-tests\\.jar");

  /** The classes that a driver and a job have loaded. All clusters of a build share the list. */
  private static final Path CLASS_LIST = Cluster.TARGET.resolve("hadoop.classlist");

  /** A jar that only names the libraries. An archive holds for class paths that begin with it. */
  final Path libraries;

  private final Path folder;
  private final Path archive;

  /** The classes in the jars of {@code patches} replace Hadoop's. */
  Installation(Path parent, List<Path> patches) throws IOException {
    folder = Files.createDirectories(parent.resolve("installation"));
    libraries = folder.resolve("hadoop.jar");
    archive = folder.resolve("hadoop.jsa");
    Jars.write(libraries, Map.of(), link(patches));
  }

  private List<String> link(List<Path> patches) throws IOException {
    List<Path> all = new ArrayList<>(patches);
    Cluster.testClassPath().forEach(entry -> all.add(Path.of(entry)));
    List<String> names = new ArrayList<>();
    for (Path library : all) {
      if (!NOT_ON_A_CLUSTER.matcher(library.getFileName().toString()).matches()) {
        String name = names.size() + "-" + library.getFileName();
        Files.createSymbolicLink(folder.resolve(name), library);
        names.add(name);
      }
    }
    return names;
  }

  /** Makes a JVM list the classes that it loads, for {@link #joinLists}. */
  String listingOption(String role) {
    return "-XX:DumpLoadedClassList=" + folder.resolve(role + ".list");
  }

  /** Until there is an archive, a JVM with this option starts without one. */
  String archiveOption() {
    return "-XX:SharedArchiveFile=" + archive;
  }

  static boolean hasClassList() {
    return Files.exists(CLASS_LIST);
  }

  void joinLists() throws IOException {
    Set<String> classes = new LinkedHashSet<>();
    try (DirectoryStream<Path> lists = Files.newDirectoryStream(folder, "*.list")) {
      for (Path list : lists) {
        // Each list numbers its classes, and a killed JVM leaves its last line unfinished.
        List<String> lines = Files.readAllLines(list);
        lines.subList(0, lines.size() - 1).stream()
            .filter(line -> !line.contains(" source: ") && !line.contains("io/subglm"))
            .forEach(line -> classes.add(line.replaceFirst(" id: .*", "")));
      }
    }
    Files.move(Files.write(folder.resolve("joined"), classes), CLASS_LIST, REPLACE_EXISTING);
  }

  void archiveClasses() throws IOException, InterruptedException {
    new Jvm(
            folder,
            List.of(libraries.toString()),
            List.of("-Xshare:dump", "-XX:SharedClassListFile=" + CLASS_LIST, archiveOption()))
        .succeeded();
  }
}
