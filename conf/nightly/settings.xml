<?xml version="1.0" encoding="UTF-8"?>
<!-- The night's limits, and any further key for its actions: Hadoop's, or those of subglm-example.xml. -->
<configuration>
  <!-- The new day's |actual / expected - 1|. Leave room for one day's chance. -->
  <property>
    <name>subglm.max-bias</name>
    <value>0.25</value>
  </property>

  <!-- The largest move of a coefficient in one night, in standard errors. Choose it from ordinary nights. -->
  <property>
    <name>subglm.max-shift</name>
    <value>3</value>
  </property>

  <!-- Each column's stability, against an evaluation of rows that are known to be good. -->
  <!-- <property><name>subglm.baseline</name><value>/user/me/models/baseline</value></property> -->
  <!-- <property><name>subglm.max-stability</name><value>0.25</value></property> -->
</configuration>
