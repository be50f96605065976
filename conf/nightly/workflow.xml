<?xml version="1.0" encoding="UTF-8"?>
<!-- One night: evaluate, update, compare, and publish only if the limits of settings.xml hold. -->
<workflow-app xmlns="uri:oozie:workflow:1.0" name="subglm-night">
  <parameters>
    <property><name>nameNode</name></property>
    <property><name>resourceManager</name></property>
    <property><name>input</name></property>
    <property><name>models</name></property>
    <property><name>newRows</name></property>
    <property><name>night</name></property>
    <property><name>queueName</name><value>default</value></property>
  </parameters>

  <global>
    <resource-manager>${resourceManager}</resource-manager>
    <name-node>${nameNode}</name-node>
    <launcher>
      <queue>${queueName}</queue>
    </launcher>
    <job-xml>settings.xml</job-xml>
    <configuration>
      <property>
        <name>mapreduce.framework.name</name>
        <value>yarn</value>
      </property>
      <property>
        <name>mapreduce.job.queuename</name>
        <value>${queueName}</value>
      </property>
      <property>
        <name>subglm.overwrite</name>
        <value>true</value>
      </property>
    </configuration>
  </global>

  <start to="evaluate"/>

  <!-- Last night's model on rows that it has not seen. -->
  <action name="evaluate">
    <java>
      <main-class>io.subglm.cli.OozieAction</main-class>
      <arg>evaluate</arg>
      <arg>--model=${models}/current</arg>
      <arg>--input=${newRows}</arg>
      <arg>--output=${models}/nights/${night}/evaluation</arg>
      <arg>--unseen=reference</arg>
      <capture-output/>
    </java>
    <ok to="update"/>
    <error to="failed"/>
  </action>

  <!-- It runs even after a limit was exceeded, so that there is a candidate to look at. -->
  <action name="update">
    <java>
      <main-class>io.subglm.cli.OozieAction</main-class>
      <arg>fit</arg>
      <arg>--from=${models}/current</arg>
      <arg>--input=${input}</arg>
      <arg>--output=${models}/candidate</arg>
      <capture-output/>
    </java>
    <ok to="compare"/>
    <error to="failed"/>
  </action>

  <!-- Exit codes 3 and 4 do not fail an action. The decision below reads their reasons. -->
  <action name="compare">
    <java>
      <main-class>io.subglm.cli.OozieAction</main-class>
      <arg>diff</arg>
      <arg>--model=${models}/current</arg>
      <arg>--model=${models}/candidate</arg>
      <arg>--output=${models}/nights/${night}/diff</arg>
      <capture-output/>
    </java>
    <ok to="limits"/>
    <error to="failed"/>
  </action>

  <decision name="limits">
    <switch>
      <case to="not-converged">${wf:actionData('update')['converged'] ne 'true'}</case>
      <case to="publish">${wf:actionData('evaluate')['within_limits'] eq 'true' and wf:actionData('compare')['within_limits'] eq 'true'}</case>
      <default to="held-back"/>
    </switch>
  </decision>

  <action name="publish">
    <fs>
      <delete path="${models}/previous"/>
      <move source="${models}/current" target="${models}/previous"/>
      <move source="${models}/candidate" target="${models}/current"/>
    </fs>
    <ok to="end"/>
    <error to="failed"/>
  </action>

  <kill name="held-back">
    <message>The model of ${night} was not published: ${wf:actionData('evaluate')['limits_exceeded']} ${wf:actionData('compare')['limits_exceeded']}</message>
  </kill>

  <kill name="not-converged">
    <message>The model of ${night} did not converge: ${wf:actionData('update')['warnings']}</message>
  </kill>

  <kill name="failed">
    <message>${wf:lastErrorNode()} failed: ${wf:errorMessage(wf:lastErrorNode())}</message>
  </kill>

  <end name="end"/>
</workflow-app>
