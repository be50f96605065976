package io.subglm.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.subglm.engine.workdir.SavedModels;
import io.subglm.model.Model;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.TypeConverter;
import org.apache.hadoop.mapreduce.v2.MiniMRYarnCluster;
import org.apache.hadoop.mapreduce.v2.app.job.Job;
import org.apache.hadoop.mapreduce.v2.hs.JobHistory;
import org.apache.hadoop.util.RunJar;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** HDFS, YARN and a history server on loopback. The tests share one cluster of three nodes. */
final class Cluster implements AutoCloseable {
  static final java.nio.file.Path TARGET = java.nio.file.Path.of("target").toAbsolutePath();
  static final java.nio.file.Path JAR =
      TARGET.resolve(System.getProperty("tested.jar", "subglm.jar"));
  static final int BLOCK_SIZE = 1 << 20;

  /** Runs a job's tasks inside its application master, where a test is not about the tasks. */
  static final String UBER = "-Dmapreduce.job.ubertask.enable=true";

  /** Gives each test method the one cluster. */
  static final class Shared implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == Cluster.class;
    }

    @Override
    public Cluster resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return context
          .getRoot()
          .getStore(ExtensionContext.Namespace.GLOBAL)
          .getOrComputeIfAbsent(Cluster.class);
    }
  }

  final java.nio.file.Path home;
  final java.nio.file.Path confFolder;
  final MiniDFSCluster hdfs;
  final FileSystem fs;

  /** What a client's site files would say. */
  final Configuration site = new Configuration(false);

  final Reference reference;

  final MiniMRYarnCluster yarn;
  private final Installation installation;
  private final int nodes;
  private final List<String> jvmOptions;
  private final YarnClient yarnClient = YarnClient.createYarnClient();

  Cluster() throws IOException, InterruptedException {
    this("cluster");
  }

  /** An unsecured cluster of three nodes. */
  Cluster(String name) throws IOException, InterruptedException {
    this(name, 3, Map.of(), List.of(), List.of());
    if (!Installation.hasClassList()) {
      hadoopJar(
              Map.of("JDK_JAVA_OPTIONS", installation.listingOption("driver")),
              reference.words("pilot", "/trial", ""),
              UBER,
              "-Dyarn.app.mapreduce.am.admin-command-opts=" + installation.listingOption("master"))
          .succeeded();
      installation.joinLists();
      installation.archiveClasses();
    }
  }

  /** The servers and their clients get the keys, and every JVM that is started the options. */
  Cluster(
      String name,
      int nodes,
      Map<String, String> keys,
      List<String> jvmOptions,
      List<java.nio.file.Path> patches)
      throws IOException, InterruptedException {
    this.nodes = nodes;
    this.jvmOptions = new ArrayList<>(jvmOptions);
    home = TARGET.resolve(name);
    confFolder = home.resolve("conf");
    FileUtil.fullyDelete(home.toFile());
    Files.createDirectories(confFolder);
    Files.copy(
        TARGET.resolve("test-classes/cluster-log4j.properties"),
        confFolder.resolve("log4j.properties"));
    installation = new Installation(home, patches);
    this.jvmOptions.add(installation.archiveOption());
    if (Installation.hasClassList()) {
      installation.archiveClasses();
    }
    System.setProperty("test.build.data", home.toString());
    Configuration conf = new Configuration();
    conf.addResource("cluster-site.xml");
    keys.forEach(conf::set);
    keys.forEach(site::set);
    String user = System.getProperty("user.name");
    conf.set("hadoop.proxyuser." + user + ".hosts", "*");
    conf.set("hadoop.proxyuser." + user + ".groups", "*");
    conf.set("hadoop.tmp.dir", home.resolve("tmp").toString());
    hdfs =
        new MiniDFSCluster.Builder(conf, home.resolve("hdfs").toFile()).numDataNodes(nodes).build();
    hdfs.waitActive();
    fs = hdfs.getFileSystem();
    conf.set("fs.defaultFS", fs.getUri().toString());
    yarn = new MiniMRYarnCluster("cluster", nodes);
    yarn.init(conf);
    yarn.start();
    writeSite(yarn.getConfig());
    yarnClient.init(yarn.getConfig());
    yarnClient.start();
    reference = new Reference(home);
    fs.copyFromLocalFile(new Path(reference.table.toUri()), new Path(Reference.ON_HDFS));
  }

  /** The containers get the same class path as the client, and nothing of the test's JVM. */
  private void writeSite(Configuration running) throws IOException {
    site.addResource("cluster-site.xml");
    for (Map.Entry<String, String> entry : running) {
      if (entry
          .getKey()
          .matches(
              "fs.defaultFS|(yarn.resourcemanager|mapreduce.jobhistory).*address|.*staging-dir")) {
        site.set(entry.getKey(), entry.getValue());
      }
    }
    site.set("yarn.application.classpath", confFolder.toString());
    site.set("mapreduce.application.classpath", confFolder.toString());
    String options = containerOptions();
    site.set("mapreduce.map.java.opts", "-Xmx256m " + options);
    site.set("mapreduce.reduce.java.opts", "-Xmx256m " + options);
    site.set("yarn.app.mapreduce.am.command-opts", "-Xmx400m " + options);
    // Each of Hadoop's parts loads its own defaults over core-site.xml, and then its own site file.
    for (String part : List.of("core", "hdfs", "yarn", "mapred")) {
      write(site, confFolder.resolve(part + "-site.xml"));
    }
  }

  static void write(Configuration conf, java.nio.file.Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      conf.writeXml(out);
    }
  }

  static List<String> testClassPath() {
    return List.of(System.getProperty("java.class.path").split(File.pathSeparator));
  }

  /** What {@code hadoop classpath} would print. */
  private List<String> classPath() {
    return List.of(installation.libraries.toString(), confFolder.toString());
  }

  /** For a JVM that a NodeManager starts through a shell. */
  String containerOptions() {
    String classPath = String.join(File.pathSeparator, classPath());
    return String.join(
        " ", Jvm.OPTIONS, String.join(" ", jvmOptions), "-cp", classPath + ":$CLASSPATH");
  }

  /**
   * Starts what {@code hadoop jar target/subglm.jar} starts, without the time to unpack the jar.
   */
  Jvm hadoopJar(List<String> words, String... more) throws IOException {
    return hadoopJar(Map.of(RunJar.HADOOP_CLIENT_SKIP_UNJAR, "true"), words, more);
  }

  Jvm hadoopJar(Map<String, String> environment, List<String> words, String... more)
      throws IOException {
    List<String> line = new ArrayList<>(jvmOptions);
    line.addAll(List.of(RunJar.class.getName(), JAR.toString()));
    line.addAll(words);
    line.addAll(List.of(more));
    return new Jvm(home, classPath(), line, environment);
  }

  /** A jar of test classes, for -libjars. */
  String jarOf(Class<?>... classes) throws IOException {
    return Jars.ofClasses(home, classes).toString();
  }

  /** The lines after the header of each file whose name begins so, in the order of the names. */
  static List<String> rows(FileSystem in, String folder, String prefix) throws IOException {
    List<String> rows = new ArrayList<>();
    FileStatus[] files = in.listStatus(new Path(folder), path -> path.getName().startsWith(prefix));
    Arrays.sort(files);
    for (FileStatus file : files) {
      text(in, file.getPath()).lines().skip(1).forEach(rows::add);
    }
    return rows;
  }

  static String text(FileSystem in, Path file) throws IOException {
    try (InputStream stream = in.open(file)) {
      return new String(stream.readAllBytes(), UTF_8);
    }
  }

  Model model(String folder) throws IOException {
    return SavedModels.load(fs.getConf(), fs.makeQualified(new Path(folder)).toString());
  }

  List<String> namesIn(String folder) throws IOException {
    return Arrays.stream(fs.listStatus(new Path(folder)))
        .map(FileStatus::getPath)
        .map(Path::getName)
        .collect(Collectors.toList());
  }

  /** Stops the DataNode that a reader of the table's first block would try first. */
  MiniDFSCluster.DataNodeProperties stopHolderOfTheTable() throws IOException {
    return requireNonNull(
        hdfs.stopDataNode(
            fs.getFileBlockLocations(new Path(Reference.ON_HDFS), 0, 1)[0].getNames()[0]));
  }

  void restart(MiniDFSCluster.DataNodeProperties dataNode) throws IOException {
    hdfs.restartDataNode(dataNode, true);
    hdfs.waitActive();
  }

  /** The logs of the containers whose ids hold this text. */
  List<String> containerLogs(String id) throws IOException {
    List<String> logs = new ArrayList<>();
    for (int node = 0; node < nodes; node++) {
      for (String folder :
          yarn.getNodeManager(node).getConfig().getTrimmedStrings("yarn.nodemanager.log-dirs")) {
        try (Stream<java.nio.file.Path> files = Files.walk(java.nio.file.Path.of(folder))) {
          for (java.nio.file.Path file :
              files.filter(Files::isRegularFile).collect(Collectors.toList())) {
            if (file.getParent().getFileName().toString().contains(id)) {
              logs.add(new String(Files.readAllBytes(file), UTF_8));
            }
          }
        }
      }
    }
    return logs;
  }

  /** Every application so far, oldest first. */
  List<ApplicationReport> applications() throws Exception {
    List<ApplicationReport> all = new ArrayList<>(yarnClient.getApplications());
    all.sort(Comparator.comparing(ApplicationReport::getApplicationId));
    return all;
  }

  ApplicationReport application(String job) throws Exception {
    return yarnClient.getApplicationReport(TypeConverter.toYarn(JobID.forName(job)).getAppId());
  }

  /** A finished job, from the history server. */
  Job history(String job) throws Exception {
    Jvm.await("the end of " + job, () -> application(job).getFinishTime() > 0);
    JobHistory history =
        (JobHistory)
            yarn.getHistoryServer().getServices().stream()
                .filter(JobHistory.class::isInstance)
                .findFirst()
                .orElseThrow();
    return history.getJob(TypeConverter.toYarn(JobID.forName(job)));
  }

  @Override
  public void close() {
    yarnClient.stop();
    // Each waits some seconds for its applications, so they wait together.
    CompletableFuture.allOf(
            IntStream.range(0, nodes)
                .mapToObj(yarn::getNodeManager)
                .map(
                    node ->
                        CompletableFuture.runAsync(node::stop, task -> new Thread(task).start()))
                .toArray(CompletableFuture<?>[]::new))
        .join();
    yarn.stop();
    hdfs.shutdown();
  }
}
