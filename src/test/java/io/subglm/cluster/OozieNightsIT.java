package io.subglm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.api.FitSettings;
import io.subglm.api.FittedModel;
import io.subglm.api.Subglm;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.apache.oozie.client.OozieClient;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The files of conf/nightly on Oozie's engine, for three nights. The second brings bad rows. */
@ExtendWith(Cluster.Shared.class)
@Order(1)
class OozieNightsIT {
  private static final Path SHIPPED = Path.of("conf/nightly").toAbsolutePath();
  private static final String ROOT = "/nightly";
  private static final int ROWS = 2_000;

  private static Path home;

  @BeforeAll
  static void runNights(Cluster cluster) throws Exception {
    home = Files.createDirectories(cluster.home.resolve("oozie-nights"));
    OozieWorkflowIT.configureServer(cluster, home, ROOT + "/share/lib");
    deploy(cluster);
    for (int day = 21; day <= 31; day++) {
      upload(cluster, "data/day=2019-12-" + day, day, 1);
    }
    upload(cluster, "first", 1, 1);
    upload(cluster, "bad", 2, 2);
    upload(cluster, "third", 3, 1);
    Configuration local = Reference.local();
    String hdfs = cluster.fs.getUri() + ROOT;
    Subglm.fit(
        local,
        FitSettings.of("y ~ x")
            .input(hdfs + "/data")
            .output(hdfs + "/models/current")
            .option("family", "poisson")
            .option("sample-size", 5_000)
            .option("updatable", true));

    Properties job = OozieWorkflowIT.load(SHIPPED.resolve("job.properties"));
    job.putAll(
        Map.of(
            OozieClient.USER_NAME,
            System.getProperty("user.name"),
            "nameNode",
            cluster.fs.getUri().toString(),
            "resourceManager",
            cluster.site.get("yarn.resourcemanager.address"),
            "input",
            hdfs + "/data",
            "models",
            hdfs + "/models",
            "start",
            "2020-01-01T00:00Z",
            "end",
            "2020-01-04T00:00Z",
            // Each day comes once the night before is over, and the bad one is then taken out.
            OozieServer.MOVES,
            "first>data/day=2020-01-01;bad>data/day=2020-01-02;data/day=2020-01-02>bad third>data/day=2020-01-03"
                .replaceAll("[^>; ]+", hdfs + "/$0")));
    OozieWorkflowIT.runServer(cluster, home, Map.of("nights", job));
  }

  private static org.apache.hadoop.fs.Path place(String name) {
    return new org.apache.hadoop.fs.Path(ROOT, name);
  }

  /** A complete day of counts, whose mean is 1 + x times the factor. */
  private static void upload(Cluster cluster, String folder, int seed, int factor)
      throws IOException {
    Random random = new Random(seed);
    Path rows =
        Fits.table(
            home, "y,x", ROWS, i -> Fits.line(factor * random.nextInt(3 + 2 * (i % 2)), i % 2));
    OozieWorkflowIT.upload(cluster, rows, place(folder).toString());
    cluster.fs.create(place(folder + "/_SUCCESS")).close();
  }

  private static void deploy(Cluster cluster) throws IOException {
    String app = cluster.fs.getHomeDirectory() + "/subglm-nightly";
    Configuration settings = new Configuration(false);
    settings.addResource(SHIPPED.resolve("settings.xml").toUri().toURL());
    settings.setBoolean("mapreduce.job.ubertask.enable", true);
    settings.set("oozie.launcher.javaopts", cluster.containerOptions());
    Cluster.write(settings, home.resolve("settings.xml"));
    for (Path file :
        List.of(
            home.resolve("settings.xml"),
            SHIPPED.resolve("workflow.xml"),
            SHIPPED.resolve("coordinator.xml"))) {
      OozieWorkflowIT.upload(cluster, file, app);
    }
    OozieWorkflowIT.upload(cluster, Cluster.JAR, app + "/lib");
  }

  private static Properties night(int number) throws IOException {
    return OozieWorkflowIT.load(home.resolve("nights." + number + ".outcome"));
  }

  @Test
  void theNightThatExceedsItsLimitsPublishesNothing() throws IOException {
    Properties bad = night(2);

    assertThat(bad.getProperty("status")).as(bad::toString).isEqualTo("KILLED");
    assertThat(bad.getProperty("nodes").split(" "))
        .contains("evaluate", "update", "compare")
        .doesNotContain("publish");
    assertThat(bad.getProperty("held-back.message"))
        .contains("2020-01-02 was not published", "--max-bias", "--max-shift");
  }

  @Test
  void theOtherNightsReadTheirDayAndPublish(Cluster cluster) throws IOException {
    for (Properties good : List.of(night(1), night(3))) {
      assertThat(good.getProperty("status")).as(good::toString).isEqualTo("SUCCEEDED");
    }
    assertThat(cluster.model(ROOT + "/models/previous").rows().used()).isEqualTo(12 * ROWS);
    Model current = cluster.model(ROOT + "/models/current");
    assertThat(current.rows().used()).isEqualTo(13 * ROWS);
    assertThat(Cluster.text(cluster.fs, place("models/current/model.json")))
        .contains("\"reads\" : " + 1 / 13.0);
    assertThat(cluster.fs.exists(place("models/nights/2020-01-03/diff/diff.json"))).isTrue();

    String hdfs = cluster.fs.getUri() + ROOT;
    FittedModel exact =
        Subglm.fit(
            Reference.local(),
            FitSettings.of("y ~ x")
                .input(hdfs + "/data")
                .output(hdfs + "/exact")
                .option("family", "poisson")
                .option("tolerance", 1e-6));
    for (Coefficient coefficient : current.coefficients()) {
      assertThat(coefficient.estimate())
          .isCloseTo(
              exact.estimate(coefficient.name()), within(0.05 * coefficient.standardError()));
    }
  }
}
