<?xml version="1.0" encoding="UTF-8"?>
<!-- What the secured mini cluster adds to cluster-site.xml, apart from principals and keytabs. -->
<configuration>
  <property><name>hadoop.security.authentication</name><value>kerberos</value></property>
  <property><name>hadoop.security.authorization</name><value>true</value></property>
  <property><name>hadoop.user.group.static.mapping.overrides</name><value>hdfs=supergroup;alice=models;bob=guests</value></property>
  <property><name>dfs.block.access.token.enable</name><value>true</value></property>

  <!-- A DataNode would otherwise want a privileged port or TLS certificates. -->
  <property><name>ignore.secure.ports.for.testing</name><value>true</value></property>

  <!-- The second NameNode has one DataNode. -->
  <property><name>dfs.replication</name><value>1</value></property>
  <property><name>mapreduce.client.submit.file.replication</name><value>1</value></property>

  <!-- A task without a token should fail the test at once. -->
  <property><name>mapreduce.map.maxattempts</name><value>1</value></property>
</configuration>
