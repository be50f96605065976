package io.subglm.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** S3Proxy with one bucket in memory. It starts only in a network that has nothing but loopback. */
final class S3Server implements AutoCloseable {
  static final String BUCKET = "s3a://models";
  static final String SECRET = "dummy-secret-key";
  private static final String IDENTITY = "dummy-access-key";

  /** With these, S3A asks nobody else for its keys, its region or its endpoint. */
  final Map<String, String> keys = new TreeMap<>();

  private final Jvm server;

  S3Server(Path home) throws Exception {
    for (NetworkInterface device : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      assertThat(device.isLoopback() || !device.isUp())
          .as("only loopback is up, as under jobs/test-s3")
          .isTrue();
    }
    String endpoint;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      endpoint = "http://127.0.0.1:" + free.getLocalPort();
    }
    keys.put("fs.s3a.endpoint", endpoint);
    keys.put("fs.s3a.endpoint.region", "us-east-1");
    keys.put("fs.s3a.cross.region.access.enabled", "false");
    keys.put("fs.s3a.path.style.access", "true");
    keys.put(
        "fs.s3a.aws.credentials.provider", "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider");
    keys.put("fs.s3a.access.key", IDENTITY);
    keys.put("fs.s3a.secret.key", SECRET);
    keys.put("fs.s3a.retry.limit", "1");
    keys.put("fs.s3a.attempts.maximum", "1");
    Path properties =
        Files.write(
            home.resolve("s3proxy.properties"),
            List.of(
                "s3proxy.endpoint=" + endpoint,
                "s3proxy.authorization=aws-v2-or-v4",
                "s3proxy.identity=" + IDENTITY,
                "s3proxy.credential=" + SECRET,
                "s3proxy.ignore-unknown-headers=true",
                "jclouds.provider=transient",
                "jclouds.identity=" + IDENTITY,
                "jclouds.credential=" + SECRET));
    server =
        new Jvm(
            home,
            List.of(System.getProperty("s3.server")),
            List.of("org.gaul.s3proxy.Main", "--properties", properties.toString()));
    Jvm.await("the S3 server", () -> createBucket(endpoint));
  }

  /** A request with version 2 of S3's signature. False while the server is still starting. */
  private boolean createBucket(String endpoint) throws Exception {
    assertThat(server.process.isAlive()).as(server::err).isTrue();
    String date =
        DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.US)
            .format(ZonedDateTime.now(ZoneOffset.UTC));
    Mac mac = Mac.getInstance("HmacSHA1");
    mac.init(new SecretKeySpec(SECRET.getBytes(UTF_8), "HmacSHA1"));
    byte[] signature = mac.doFinal(("PUT\n\n\n" + date + "\n/models").getBytes(UTF_8));
    HttpURLConnection request = (HttpURLConnection) new URL(endpoint + "/models").openConnection();
    request.setRequestMethod("PUT");
    request.setRequestProperty("Date", date);
    request.setRequestProperty(
        "Authorization", "AWS " + IDENTITY + ":" + Base64.getEncoder().encodeToString(signature));
    try {
      assertThat(request.getResponseCode()).isEqualTo(200);
      return true;
    } catch (ConnectException starting) {
      return false;
    }
  }

  @Override
  public void close() {
    server.close();
  }
}
