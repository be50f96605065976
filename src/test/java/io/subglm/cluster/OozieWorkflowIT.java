package io.subglm.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.io.hive.Definitions;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.testing.Fits;
import io.subglm.testing.SameFit;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.transform.Source;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.apache.hadoop.conf.Configuration;
import org.apache.oozie.client.OozieClient;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The files of jobs/oozie on Oozie 5.2.1's engine. */
@ExtendWith(Cluster.Shared.class)
@Order(1) // It takes longest.
class OozieWorkflowIT {
  private static final Path SHIPPED = Path.of("jobs/oozie").toAbsolutePath();
  private static final Path LIBRARIES = Cluster.TARGET.resolve("oozie-lib");

  /** So small a pilot and tolerance need more than the two rounds that the workflow spells out. */
  private static final String OPTIONS = "pilot-size=300 sample-size=3000 tolerance=1e-7";

  private static Path home;

  /** Runs every test's job on one start of the engine. */
  @BeforeAll
  static void runJobs(Cluster cluster) throws Exception {
    home = Files.createDirectories(cluster.home.resolve("oozie"));
    try (MetastoreServer metastore =
        new MetastoreServer(home.resolve("metastore"), Map.of(), List.of())) {
      runJobs(cluster, metastore);
    }
  }

  private static void runJobs(Cluster cluster, MetastoreServer metastore) throws Exception {
    configureServer(cluster, home, "/share/lib");
    deploy(cluster, metastore);
    Properties good = jobProperties(cluster, "/scheduled", Reference.FORMULA);
    Properties separated = jobProperties(cluster, "/separated", "y ~ g");
    upload(
        cluster,
        Files.writeString(home.resolve("000000_0"), "1\1a\n2\1a\n0\1b\n0\1b\n"),
        "/warehouse/separated");
    Configuration client = new Configuration(false);
    client.set("hive.metastore.uris", metastore.uri);
    new Definitions(client)
        .table(
            "separated",
            Definitions.text(
                cluster.fs.getUri() + "/warehouse/separated", "y:int g:string", Map.of()),
            "",
            Map.of());
    separated.remove("input");
    separated.put("table", "default.separated");
    Properties daily = jobProperties(cluster, "/never", "y ~ xx");
    daily.put(OozieClient.COORDINATOR_APP_PATH, daily.remove(OozieClient.APP_PATH));
    daily.putAll(Map.of("start", "2020-01-01T03:00Z", "end", "2020-01-01T04:00Z"));

    runServer(cluster, home, Map.of("good", good, "separated", separated, "daily", daily));
  }

  /**
   * Runs the jobs on one start of the engine, and one engine at a time, as they share the cluster.
   */
  static synchronized void runServer(Cluster cluster, Path home, Map<String, Properties> jobs)
      throws Exception {
    List<String> words =
        new ArrayList<>(List.of("-Doozie.home.dir=" + home, OozieServer.class.getName()));
    for (Map.Entry<String, Properties> job : new TreeMap<>(jobs).entrySet()) {
      words.add(save(job.getValue(), home.resolve(job.getKey())));
    }
    List<String> classPath = new ArrayList<>(List.of(cluster.confFolder.toString()));
    try (Stream<Path> jars = Files.list(LIBRARIES)) {
      jars.forEach(jar -> classPath.add(jar.toString()));
    }
    Cluster.testClassPath().stream()
        .filter(entry -> !entry.contains("jsp-api"))
        .forEach(classPath::add);
    try (Jvm server = new Jvm(home, classPath, words)) {
      server.succeeded();
    }
  }

  @Test
  void workflowRunsFurtherRoundsAndGivesWhatFitGives(Cluster cluster) throws Exception {
    Properties outcome = load(home.resolve("good.outcome"));
    Model local = cluster.reference.localFit(OPTIONS);

    assertThat(outcome.getProperty("status")).as(outcome::toString).isEqualTo("SUCCEEDED");
    assertThat(outcome.getProperty("nodes").split(" "))
        .contains(
            "pilot",
            "subsample",
            "combine",
            "converged",
            "subsample-2",
            "combine-2",
            "further-rounds",
            "end");
    assertThat(outcome.getProperty("combine.data")).contains("converged=false", "next=subsample");
    assertThat(outcome.getProperty("further-rounds.data"))
        .contains("converged=true", "rounds=" + local.rounds(), "rows_used=" + Reference.ROWS);
    SameFit.assertSame(cluster.model("/scheduled"), local);
    assertThat(cluster.applications())
        .filteredOn(
            job ->
                job.getApplicationType().equals("MAPREDUCE")
                    && job.getApplicationTags().stream().anyMatch(tag -> tag.startsWith("oozie-")))
        .filteredOn(job -> job.getName().endsWith(Reference.FORMULA))
        .hasSize(1 + 2 * local.rounds())
        .allSatisfy(job -> assertThat(job.getQueue()).endsWith("models"));
  }

  @Test
  void coordinatorStartsTheWorkflowAndABadFormulaTakesTheKillTransition() throws IOException {
    Properties outcome = load(home.resolve("daily.outcome"));

    assertThat(outcome.getProperty("status")).as(outcome::toString).isEqualTo("KILLED");
    assertThat(outcome.getProperty("nodes")).isEqualTo(":start: failed pilot");
    assertThat(outcome.getProperty("failed.message"))
        .contains("pilot failed", "'xx'", "exit code 2");
    assertThat(outcome.getProperty("conf"))
        .containsPattern("<name>overwrite</name>\\s*<value>true<");
  }

  @Test
  void fitOfAMetastoreTableThatCannotConvergeEndsTheWorkflowWithTheReason(Cluster cluster)
      throws IOException {
    Properties outcome = load(home.resolve("separated.outcome"));

    assertThat(outcome.getProperty("status")).as(outcome::toString).isEqualTo("KILLED");
    assertThat(outcome.getProperty("not-converged.message"))
        .contains("/separated did not converge: Separation");
    assertThat(cluster.model("/separated/_unconverged").converged()).isFalse();
  }

  @Test
  void definitionsAreValidByOoziesSchemas() throws Exception {
    for (Path folder : List.of(SHIPPED, Path.of("conf/nightly"))) {
      validate(folder.resolve("workflow.xml"), "oozie-workflow-1.0.xsd");
      validate(folder.resolve("coordinator.xml"), "oozie-coordinator-0.5.xsd");
    }
  }

  private static void validate(Path file, String xsd) throws Exception {
    Source schema = new StreamSource(OozieClient.class.getResource("/" + xsd).toString());
    SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI)
        .newSchema(schema)
        .newValidator()
        .validate(new StreamSource(file.toFile()));
  }

  static void configureServer(Cluster cluster, Path home, String libraries) throws IOException {
    Files.createDirectories(home.resolve("conf/action-conf"));
    Cluster.write(
        cluster.site,
        Files.createDirectories(home.resolve("conf/hadoop-conf")).resolve("core-site.xml"));
    Configuration site = new Configuration(false);
    site.addResource("oozie-test-site.xml");
    site.set("oozie.service.WorkflowAppService.system.libpath", cluster.fs.getUri() + libraries);
    Cluster.write(site, home.resolve("conf/oozie-site.xml"));
    upload(
        cluster,
        LIBRARIES.resolve("oozie-sharelib-oozie.jar"),
        libraries + "/lib_20200101000000/oozie");
  }

  /** The shipped files go up as they are, with this test's keys added to settings.xml. */
  private static void deploy(Cluster cluster, MetastoreServer metastore) throws IOException {
    String app = cluster.fs.getHomeDirectory() + "/subglm";
    Configuration settings = new Configuration(false);
    settings.addResource(SHIPPED.resolve("settings.xml").toUri().toURL());
    Fits.settings(SHIPPED, "", OPTIONS)
        .without(Option.INPUT)
        .without(Option.FORMULA)
        .asMap()
        .forEach((option, value) -> settings.set(option.key(), value));
    settings.set("hive.metastore.uris", metastore.uri);
    settings.setBoolean("mapreduce.job.ubertask.enable", true);
    settings.set("oozie.launcher.javaopts", cluster.containerOptions());
    Cluster.write(settings, home.resolve("settings.xml"));
    upload(cluster, home.resolve("settings.xml"), app);
    upload(cluster, SHIPPED.resolve("workflow.xml"), app);
    upload(cluster, SHIPPED.resolve("coordinator.xml"), app);
    upload(cluster, Cluster.JAR, app + "/lib");
  }

  static void upload(Cluster cluster, Path file, String folder) throws IOException {
    cluster.fs.copyFromLocalFile(
        new org.apache.hadoop.fs.Path(file.toUri()),
        new org.apache.hadoop.fs.Path(folder, file.getFileName().toString()));
  }

  private static Properties jobProperties(Cluster cluster, String output, String formula)
      throws IOException {
    Properties job = load(SHIPPED.resolve("job.properties"));
    job.putAll(
        Map.of(
            OozieClient.USER_NAME,
            System.getProperty("user.name"),
            "nameNode",
            cluster.fs.getUri().toString(),
            "resourceManager",
            cluster.site.get("yarn.resourcemanager.address"),
            "queueName",
            "models",
            "input",
            Reference.ON_HDFS,
            "output",
            output,
            "formula",
            formula));
    return job;
  }

  private static String save(Properties job, Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      job.store(out, null);
    }
    return file.toString();
  }

  static Properties load(Path file) throws IOException {
    Properties properties = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      properties.load(in);
    }
    return properties;
  }
}
