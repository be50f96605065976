<?xml version="1.0" encoding="UTF-8"?>
<!-- The one default that the local runner takes from outside a job's configuration as it submits. -->
<configuration>
  <property>
    <name>fs.AbstractFileSystem.file.impl</name>
    <value>org.apache.hadoop.fs.local.LocalFs</value>
  </property>
</configuration>
