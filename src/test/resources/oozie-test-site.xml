<?xml version="1.0" encoding="UTF-8"?>
<!-- Oozie with its database in memory, without the actions that need Hive or Spark. -->
<configuration>
  <property><name>oozie.service.JPAService.jdbc.url</name><value>jdbc:derby:memory:oozie;create=true</value></property>
  <property><name>oozie.service.JPAService.create.db.schema</name><value>true</value></property>
  <property><name>oozie.service.ActionService.executor.classes</name><value>org.apache.oozie.action.decision.DecisionActionExecutor,org.apache.oozie.action.hadoop.JavaActionExecutor,org.apache.oozie.action.hadoop.FsActionExecutor,org.apache.oozie.action.hadoop.MapReduceActionExecutor</value></property>
  <property><name>oozie.service.ActionCheckerService.action.check.interval</name><value>2</value></property>
  <property><name>oozie.service.ActionCheckerService.action.check.delay</name><value>2</value></property>
  <property><name>oozie.service.coord.input.check.requeue.interval</name><value>1000</value></property>
  <property><name>oozie.launcher.default.memory.mb</name><value>1024</value></property>
</configuration>
