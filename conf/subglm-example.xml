<?xml version="1.0" encoding="UTF-8"?>
<!--
  Every key that subglm reads, each with a sample value. Copy the file, uncomment what you need, and
  name it with -conf, or use it as settings.xml in Oozie. A flag on the command line wins over its key.
-->
<configuration>
  <!-- ===== The model, and how it is estimated ===== -->

  <!-- Files, folders or globs, with commas between them. -->
  <property><name>subglm.input</name><value>data</value></property>

  <!-- In place of subglm.input: a list of the input's files, one path a line. -->
  <!-- <property><name>subglm.input-list</name><value>manifest</value></property> -->

  <!-- In place of subglm.input: a table of the metastore that hive.metastore.uris names. -->
  <!-- <property><name>subglm.table</name><value>insurance.claims</value></property> -->

  <!-- Read an earlier snapshot of a Delta or Iceberg table, by its version or a time. -->
  <!-- <property><name>subglm.as-of</name><value>2024-03-01</value></property> -->

  <!-- Folder for the result. -->
  <property><name>subglm.output</name><value>model</value></property>

  <!-- Replace an existing result. -->
  <!-- <property><name>subglm.overwrite</name><value>true</value></property> -->

  <!-- When that happens: always (default), or only by a fit that has converged. -->
  <!-- <property><name>subglm.replace</name><value>converged</value></property> -->

  <!-- Also keep a sketch of each part of the input, which a later update needs. -->
  <!-- <property><name>subglm.updatable</name><value>true</value></property> -->

  <!-- Update that model: take its formula and options, and read only the files that have changed. -->
  <!-- <property><name>subglm.from</name><value>/user/me/model</value></property> -->

  <!-- The model in R's syntax, as in 'y ~ x + factor(g)'. -->
  <property><name>subglm.formula</name><value>y ~ .</value></property>

  <!-- gaussian (default), binomial, poisson, gamma, inverse-gaussian, quasibinomial, quasipoisson,
       tweedie, negative-binomial or mean-only. -->
  <property><name>subglm.family</name><value>poisson</value></property>

  <!-- identity, log, logit, probit, cloglog, cauchit, inverse, inverse-squared or sqrt. Default:
       R's for the family. -->
  <!-- <property><name>subglm.link</name><value>log</value></property> -->

  <!-- Tweedie variance power. Default: estimated. -->
  <!-- <property><name>subglm.var-power</name><value>1.5</value></property> -->

  <!-- Negative binomial size. -->
  <!-- <property><name>subglm.theta</name><value>2</value></property> -->

  <!-- For counts with too many zeros: the formula of the extra zeros, or that of a hurdle. -->
  <!-- <property><name>subglm.zero-inflation</name><value>~ age</value></property> -->
  <!-- <property><name>subglm.hurdle</name><value>~ age</value></property> -->

  <!-- Prior weights, as in R: a column, or an expression of columns. -->
  <!-- <property><name>subglm.weights</name><value>exposure</value></property> -->

  <!-- Use only the rows where this R expression is true. -->
  <!-- <property><name>subglm.subset</name><value>year >= 2020</value></property> -->

  <!-- Standard errors: model (default) or robust (HC0). -->
  <!-- <property><name>subglm.se</name><value>robust</value></property> -->

  <!-- Cluster the standard errors in one or two ways; a^b combines two columns. -->
  <!-- <property><name>subglm.cluster</name><value>tailnum,month^day</value></property> -->

  <!-- For rows that only an infinite estimate fits: stop (default, exit code 3) or drop. -->
  <!-- <property><name>subglm.separation</name><value>drop</value></property> -->

  <!-- Ridge penalty on the standardised columns; the intercept is free. -->
  <!-- <property><name>subglm.ridge</name><value>0.1</value></property> -->

  <!-- The columns whose terms may only rise, or only fall. -->
  <!-- <property><name>subglm.increasing</name><value>bonus_malus</value></property> -->
  <!-- <property><name>subglm.decreasing</name><value>age</value></property> -->

    <!-- Test each term, as R's drop1 does. -->
  <!-- <property><name>subglm.anova</name><value>true</value></property> -->

  <!-- Elastic net penalty on glmnet's scale, or cv; and the lasso's share of it. -->
  <!-- <property><name>subglm.lambda</name><value>cv</value></property> -->
  <!-- <property><name>subglm.alpha</name><value>0.5</value></property> -->

  <!-- The folds of cross-validation, and a column that gives each row's. -->
  <!-- <property><name>subglm.folds</name><value>10</value></property> -->
  <!-- <property><name>subglm.fold-column</name><value>fold</value></property> -->

  <!-- In place of the formula: a file with lines of 'name: formula'. -->
  <!-- <property><name>subglm.models</name><value>models.txt</value></property> -->

  <!-- anchored (default), weighted or paper. -->
  <!-- <property><name>subglm.method</name><value>anchored</value></property> -->

  <!-- leverage, mv, mvc or uniform. Default: leverage for anchored, else mv. -->
  <!-- <property><name>subglm.criterion</name><value>leverage</value></property> -->

  <!-- Rows in the uniform pilot sample. Default: chosen. -->
  <!-- <property><name>subglm.pilot-size</name><value>20000</value></property> -->

  <!-- Expected rows in the second stage, over all blocks. Default: chosen. -->
  <!-- <property><name>subglm.sample-size</name><value>100000</value></property> -->

  <!-- Blocks that are fitted separately. Default: chosen. -->
  <!-- <property><name>subglm.blocks</name><value>4</value></property> -->

  <!-- Share of the sample that is drawn uniformly, in (0, 1]. Default: 0.2. -->
  <!-- <property><name>subglm.shrinkage</name><value>0.2</value></property> -->

  <!-- Cap on the scores: none (default), quantile or exact. -->
  <!-- <property><name>subglm.cap</name><value>none</value></property> -->

  <!-- For paper and weighted: combined (default), pooled (one fit to both stages) or block-pilots
       (a pilot for each block). -->
  <!-- <property><name>subglm.algorithm</name><value>combined</value></property> -->

  <!-- Distance from the full-data fit that is allowed, in standard errors. Default: 0.05. -->
  <!-- <property><name>subglm.tolerance</name><value>0.05</value></property> -->

  <!-- Most rounds of subsampling. Default: 12. -->
  <!-- <property><name>subglm.max-rounds</name><value>12</value></property> -->
  <!-- <property><name>subglm.chunks</name><value>auto</value></property> -->

  <!-- Seed of the random draws. Default: 20220101. -->
  <!-- <property><name>subglm.seed</name><value>20220101</value></property> -->

  <!-- Save the subsample with its weights as sample.csv. -->
  <!-- <property><name>subglm.keep-sample</name><value>true</value></property> -->

  <!-- ===== Reading the input ===== -->

  <!-- Field separator, or comma, tab, semicolon, pipe, ctrl-a. Default: detected. -->
  <!-- <property><name>subglm.separator</name><value>tab</value></property> -->

  <!-- Decimal mark: point or comma. Default: detected. -->
  <!-- <property><name>subglm.decimal</name><value>comma</value></property> -->

  <!-- Character set of text files. Default: UTF-8, or what a byte-order mark says. -->
  <!-- <property><name>subglm.encoding</name><value>ISO-8859-1</value></property> -->

  <!-- Column names, for text files without a header. -->
  <!-- <property><name>subglm.columns</name><value>y,x1,x2</value></property> -->

  <!-- Columns to read as text even where they look like numbers. -->
  <!-- <property><name>subglm.text-columns</name><value>postcode</value></property> -->

  <!-- The words that mean a missing value. An empty field always does. -->
  <!-- <property><name>subglm.na</name><value>NA,NULL</value></property> -->

  <!-- Read the word NULL in a text column as a level, and not as missing. -->
  <!-- <property><name>subglm.null-is-level</name><value>true</value></property> -->

  <!-- Read a FLOAT as its exact binary value, so that 0.2 is 0.200000002980232. -->
  <!-- <property><name>subglm.binary-floats</name><value>true</value></property> -->

  <!-- Count a column of times of day in seconds, millis, micros or nanos. Default: as first stored. -->
  <!-- <property><name>subglm.time-units</name><value>departure=seconds</value></property> -->

  <!-- Pass over the lines that begin with this character. -->
  <!-- <property><name>subglm.comment</name><value>#</value></property> -->

  <!-- How a quote is written inside quotes: double or backslash. Default: detected. -->
  <!-- <property><name>subglm.escape</name><value>backslash</value></property> -->

  <!-- What may enclose a field: double quotes, or none. Default: double, and none after ctrl-a. -->
  <!-- <property><name>subglm.quote</name><value>none</value></property> -->

  <!-- Quoted fields may hold line breaks. Each file is then read by one task. -->
  <!-- <property><name>subglm.multiline</name><value>true</value></property> -->

  <!-- Skip, count and list up to N malformed rows. Default: 0. -->
  <!-- <property><name>subglm.max-bad-rows</name><value>100</value></property> -->

  <!-- Input bytes for each map task. Default: chosen. -->
  <!-- <property><name>subglm.split-size</name><value>1073741824</value></property> -->

  <!-- Most map tasks that feed one reducer; more are merged first. Default: 400. -->
  <!-- <property><name>subglm.fan-in</name><value>400</value></property> -->

  <!-- ===== predict and summary ===== -->

  <!-- Folder of a fitted model, or its model.json. -->
  <!-- <property><name>subglm.model</name><value>model</value></property> -->

  <!-- Columns to copy beside the predictions, such as an identifier. -->
  <!-- <property><name>subglm.keep</name><value>id</value></property> -->

  <!-- Of the predictions: csv (default) or parquet. -->
  <!-- <property><name>subglm.output-format</name><value>parquet</value></property> -->

  <!-- What to predict: response (the mean; default) or link (the linear predictor). -->
  <!-- <property><name>subglm.type</name><value>link</value></property> -->

  <!-- Add each prediction's standard error. -->
  <!-- <property><name>subglm.se-fit</name><value>true</value></property> -->

  <!-- Add a confidence interval for the prediction, at a level such as 0.95. -->
  <!-- <property><name>subglm.interval</name><value>0.95</value></property> -->

  <!-- For a level that the fit did not see: error (default), empty or reference. -->
  <!-- <property><name>subglm.unseen</name><value>empty</value></property> -->

  <!-- ===== Describe, evaluate, margins and export ===== -->

  <!-- For fit, the column with one fit for each value. For evaluate, those of the one-way tables.
       For margins, the column to average within. -->
  <!-- <property><name>subglm.by</name><value>region</value></property> -->

  <!-- The columns whose marginal effects are wanted. Default: all of the model's. -->
  <!-- <property><name>subglm.terms</name><value>price,region</value></property> -->

  <!-- For describe, the expression whose mean is shown for each level or band. -->
  <!-- <property><name>subglm.response</name><value>claims / exposure</value></property> -->

  <!-- For margins and predict, changes of columns, with commas between them. -->
  <!-- <property><name>subglm.set</name><value>price = price * 1.05, age = pmax(age, 25)</value></property> -->

  <!-- What to export: sql or tariff. -->
  <!-- <property><name>subglm.format</name><value>sql</value></property> -->

  <!-- Of the SQL: ansi (default), or hive for Hive and Spark. -->
  <!-- <property><name>subglm.dialect</name><value>hive</value></property> -->

  <!-- Read no data for a tariff, and leave its exposures empty. -->
  <!-- <property><name>subglm.no-exposure</name><value>true</value></property> -->

  <!-- Multiply the product by this, such as a loading for large claims. Default: 1. -->
  <!-- <property><name>subglm.scale</name><value>1.05</value></property> -->

  <!-- An earlier evaluation, against which each column's stability is measured. -->
  <!-- <property><name>subglm.baseline</name><value>evaluation/</value></property> -->

  <!-- Exit with code 4 if |actual / expected - 1| is above this. -->
  <!-- <property><name>subglm.max-bias</name><value>0.05</value></property> -->

  <!-- Exit with code 4 if a column's population stability index is above this. -->
  <!-- <property><name>subglm.max-stability</name><value>0.25</value></property> -->

  <!-- Exit with code 4 if a coefficient has moved by more standard errors than this. -->
  <!-- <property><name>subglm.max-shift</name><value>3</value></property> -->

  <!-- ===== What is printed ===== -->

  <!-- Print the result as JSON. -->
  <!-- <property><name>subglm.json</name><value>true</value></property> -->

  <!-- Show Hadoop's own log lines, and stack traces. -->
  <!-- <property><name>subglm.verbose</name><value>true</value></property> -->

  <!-- Show no progress. -->
  <!-- <property><name>subglm.quiet</name><value>true</value></property> -->

  <!-- ===== The other commands ===== -->

  <!-- The paper's simulation case: 1 to 4, or S1 to S5. -->
  <!-- <property><name>subglm.case</name><value>S1</value></property> -->

  <!-- Rows to simulate. -->
  <!-- <property><name>subglm.rows</name><value>1000000</value></property> -->

  <!-- Simulate new data for each repetition, and measure against the true coefficients. -->
  <!-- <property><name>subglm.fresh</name><value>true</value></property> -->

  <!-- Fits in each cell, each with the next seed. Default: 100; validate takes it as a limit. -->
  <!-- <property><name>subglm.repetitions</name><value>100</value></property> -->

  <!-- The nycflights13 table, for the airline example. Default: that part is skipped. -->
  <!-- <property><name>subglm.flights</name><value>flights.csv</value></property> -->

  <!-- intervals, caps, sample-size, shrinkage, blocks, airline, anchored or fresh. Default: all.
       -->
  <!-- <property><name>subglm.parts</name><value>caps,blocks</value></property> -->

  <!-- 'family: formula' or 'family(link): formula'. -->
  <!-- <property><name>subglm.candidate</name><value>poisson: y ~ x1</value></property> -->

  <!-- Files to spread the rows over. Default: 1. -->
  <!-- <property><name>subglm.files</name><value>4</value></property> -->

  <!-- ===== Hadoop's own keys reach every job; these matter most ===== -->

  <!-- The YARN queue. -->
  <!-- <property><name>mapreduce.job.queuename</name><value>default</value></property> -->

  <!-- The container of a mapper. -->
  <!-- <property><name>mapreduce.map.memory.mb</name><value>1024</value></property> -->

  <!-- The container of a reducer. -->
  <!-- <property><name>mapreduce.reduce.memory.mb</name><value>2048</value></property> -->

  <!-- Run a job of a few small tasks inside its application master. -->
  <!-- <property><name>mapreduce.job.ubertask.enable</name><value>true</value></property> -->
</configuration>
