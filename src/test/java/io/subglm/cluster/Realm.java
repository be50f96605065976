package io.subglm.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.crypto.key.kms.server.KMSConfiguration;
import org.apache.hadoop.crypto.key.kms.server.KMSWebServer;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.minikdc.MiniKdc;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * A Kerberos realm on loopback with the users alice and bob: a secured cluster, and a second
 * NameNode that has the table in an encryption zone which only alice may read.
 */
final class Realm implements AutoCloseable {
  static final String SERVICE = "hdfs/localhost@EXAMPLE.COM";
  private static final String WEB = "HTTP/localhost@EXAMPLE.COM";

  final Cluster cluster;

  /** The table's URI on the second NameNode. */
  final String table;

  /** The jar that stands in for Hadoop's native library, on the class path of every JVM. */
  final Path standIn;

  private final Path home = Cluster.TARGET.resolve("realm");
  private final MiniKdc kdc;
  private final KMSWebServer keyServer;
  private final MiniDFSCluster second;

  Realm() throws Exception {
    FileUtil.fullyDelete(home.toFile());
    kdc = new MiniKdc(MiniKdc.createConf(), Files.createDirectories(home).toFile());
    kdc.start();
    kdc.createPrincipal(keytab("services").toFile(), "hdfs/localhost", "HTTP/localhost");
    kdc.createPrincipal(keytab("alice").toFile(), "alice");
    kdc.createPrincipal(keytab("bob").toFile(), "bob");
    Map<String, String> keys = keys();
    Configuration conf = new Configuration();
    conf.addResource("cluster-site.xml");
    keys.forEach(conf::set);
    UserGroupInformation.setConfiguration(conf);
    UserGroupInformation.loginUserFromKeytab(SERVICE, keytab("services").toString());
    standIn = compileStandIn();
    keyServer = startKeyServer(keys);

    cluster =
        new Cluster(
            "secured",
            1,
            keys,
            List.of("-Djava.security.krb5.conf=" + kdc.getKrb5conf()),
            List.of(standIn));
    openToUsers();

    conf.set(
        "hadoop.security.key.provider.path",
        keyServer.getKMSUrl().toString().replace("http://", "kms://http@"));
    second = new MiniDFSCluster.Builder(conf, home.resolve("hdfs").toFile()).build();
    second.waitActive();
    table = storeEncrypted(second.getFileSystem());
  }

  /**
   * A metastore that takes only tickets and its own tokens. {@code client} gets the keys for it.
   */
  MetastoreServer startMetastore(Configuration client) throws Exception {
    Map<String, String> keys = keys();
    keys.put("hive.metastore.sasl.enabled", "true");
    keys.put("hive.metastore.kerberos.principal", SERVICE);
    keys.forEach(client::set);
    keys.put("hive.metastore.kerberos.keytab.file", keytab("services").toString());

    MetastoreServer server =
        new MetastoreServer(
            home.resolve("metastore"),
            keys,
            List.of("-Djava.security.krb5.conf=" + kdc.getKrb5conf()));
    client.set("hive.metastore.uris", server.uri);
    return server;
  }

  private Path keytab(String owner) {
    return home.resolve(owner + ".keytab");
  }

  private Map<String, String> keys() {
    Configuration site = new Configuration(false);
    site.addResource("kerberos/secure-site.xml");
    Map<String, String> keys = new HashMap<>();
    site.forEach(entry -> keys.put(entry.getKey(), entry.getValue()));
    for (String server : List.of("dfs.namenode", "dfs.datanode")) {
      keys.put(server + ".kerberos.principal", SERVICE);
      keys.put(server + ".keytab.file", keytab("services").toString());
    }
    for (String server :
        List.of("yarn.resourcemanager", "yarn.nodemanager", "mapreduce.jobhistory")) {
      keys.put(server + ".principal", SERVICE);
      keys.put(server + ".keytab", keytab("services").toString());
    }
    // The metastore acts for its callers.
    keys.put("hadoop.proxyuser.hdfs.hosts", "*");
    keys.put("hadoop.proxyuser.hdfs.groups", "*");
    // The key server's defaults would give every web server in this JVM the same folder.
    keys.put("hadoop.http.temp.dir", "");
    keys.put("dfs.web.authentication.kerberos.principal", WEB);
    keys.put("dfs.web.authentication.kerberos.keytab", keytab("services").toString());
    return keys;
  }

  /** Also defines it in this JVM, before the NodeManager's shuffle can load Hadoop's own. */
  private Path compileStandIn() throws IOException, IllegalAccessException {
    String source = Cluster.TARGET.resolve("test-classes/kerberos/SecureIOUtils.java").toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-d", home.toString(), source))
        .isZero();
    String name = "org/apache/hadoop/io/SecureIOUtils.class";
    byte[] compiled = Files.readAllBytes(home.resolve(name));
    MethodHandles.privateLookupIn(Text.class, MethodHandles.lookup()).defineClass(compiled);
    return Jars.write(home.resolve("stand-in.jar"), Map.of(name, compiled), List.of());
  }

  private KMSWebServer startKeyServer(Map<String, String> keys) throws Exception {
    Configuration site = new Configuration(false);
    keys.forEach(site::set);
    site.set("hadoop.kms.key.provider.uri", "jceks://file@" + home.resolve("keys.jceks"));
    site.set("hadoop.kms.http.host", "localhost");
    site.set("hadoop.kms.http.port", "0");
    site.set("hadoop.kms.authentication.type", "kerberos");
    site.set("hadoop.kms.authentication.kerberos.principal", WEB);
    site.set("hadoop.kms.authentication.kerberos.keytab", keytab("services").toString());

    for (String operation : List.of("MANAGEMENT", "GENERATE_EEK", "DECRYPT_EEK", "READ")) {
      site.set("default.key.acl." + operation, "*");
    }
    for (String file : List.of("core-site.xml", "kms-site.xml", "kms-acls.xml")) {
      Cluster.write(site, home.resolve(file));
    }
    System.setProperty(KMSConfiguration.KMS_CONFIG_DIR, home.toString());

    Constructor<KMSWebServer> hidden =
        KMSWebServer.class.getDeclaredConstructor(Configuration.class, Configuration.class);
    hidden.setAccessible(true);
    KMSWebServer server =
        hidden.newInstance(KMSConfiguration.getKMSConf(), new Configuration(false));
    server.start();
    return server;
  }

  private void openToUsers() throws IOException {
    for (String user : List.of("alice", "bob")) {
      org.apache.hadoop.fs.Path own = new org.apache.hadoop.fs.Path("/user/" + user);
      cluster.fs.mkdirs(own);
      cluster.fs.setOwner(own, user, null);
    }
    org.apache.hadoop.fs.Path staging =
        new org.apache.hadoop.fs.Path(cluster.site.get("yarn.app.mapreduce.am.staging-dir"));
    for (org.apache.hadoop.fs.Path above = new org.apache.hadoop.fs.Path(staging, "history");
        above != null;
        above = above.getParent()) {
      cluster.fs.setPermission(above, new FsPermission("1777"));
    }
  }

  private String storeEncrypted(DistributedFileSystem fs) throws Exception {
    org.apache.hadoop.fs.Path file =
        fs.makeQualified(new org.apache.hadoop.fs.Path("/zone/table.csv"));
    fs.mkdirs(file.getParent());
    fs.getKeyProvider()
        .createKey("tables", new org.apache.hadoop.crypto.key.KeyProvider.Options(fs.getConf()));
    fs.createEncryptionZone(file.getParent(), "tables");
    fs.copyFromLocalFile(new org.apache.hadoop.fs.Path(cluster.reference.table.toUri()), file);
    fs.setOwner(file, "alice", null);
    fs.setPermission(file, new FsPermission("600"));
    assertThat(fs.getFileStatus(file).isEncrypted()).isTrue();
    return file.toString();
  }

  /** {@code hadoop jar} for a user who has a ticket. */
  Jvm run(String user, List<String> words, String... more) throws IOException {
    return cluster.hadoopJar(
        Map.of("KRB5PRINCIPAL", user, "KRB5KEYTAB", keytab(user).toString()), words, more);
  }

  UserGroupInformation login(String user) throws IOException {
    return UserGroupInformation.loginUserFromKeytabAndReturnUGI(user, keytab(user).toString());
  }

  @Override
  public void close() throws Exception {
    cluster.close();
    second.shutdown();
    keyServer.stop();
    kdc.stop();
  }
}
