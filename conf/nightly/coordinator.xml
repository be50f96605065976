<?xml version="1.0" encoding="UTF-8"?>
<!-- Runs workflow.xml for each day once its folder is complete. docs/nightly.md says how to deploy it. -->
<coordinator-app xmlns="uri:oozie:coordinator:0.5" name="subglm-nightly" frequency="${coord:days(1)}"
                 start="${start}" end="${end}" timezone="UTC">
  <controls>
    <timeout>-1</timeout>
    <!-- Each night starts from the model that the last one has published. -->
    <concurrency>1</concurrency>
    <execution>FIFO</execution>
  </controls>
  <datasets>
    <dataset name="days" frequency="${coord:days(1)}" initial-instance="${start}" timezone="UTC">
      <uri-template>${input}/day=${YEAR}-${MONTH}-${DAY}</uri-template>
      <done-flag>_SUCCESS</done-flag>
    </dataset>
  </datasets>
  <input-events>
    <data-in name="today" dataset="days">
      <instance>${coord:current(0)}</instance>
    </data-in>
  </input-events>
  <action>
    <workflow>
      <app-path>${appPath}</app-path>
      <configuration>
        <property>
          <name>newRows</name>
          <value>${coord:dataIn('today')}</value>
        </property>
        <property>
          <name>night</name>
          <value>${coord:formatTime(coord:nominalTime(), 'yyyy-MM-dd')}</value>
        </property>
      </configuration>
    </workflow>
  </action>
</coordinator-app>
