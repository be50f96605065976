# Builds and runs the Spark peer.
spark_home=jobs/benchmarks/spark
build_spark() {
  [[ -n ${spark_built:-} ]] || mvn -B -q -f $spark_home/pom.xml compile dependency:build-classpath >&2
  spark_built=yes
}
spark_command() {
  spark=(env SPARK_LOCAL_IP=127.0.0.1 java -Xms4g -Xmx12g -XX:+UseParallelGC -XX:+UseTransparentHugePages
    --add-modules jdk.incubator.vector
    --add-opens=java.base/{java.lang,java.lang.invoke,java.nio,java.util,sun.nio.ch}=ALL-UNNAMED
    -cp "$spark_home/target/classes:$(<$spark_home/target/classpath)" io.subglm.benchmark.SparkPeer)
}

# Each peer leaves its fit in $DATA/out.
measure_spark() { build_spark && spark_command && RUNS=$PEER_RUNS measure Spark "${spark[@]}" "$@"; }
