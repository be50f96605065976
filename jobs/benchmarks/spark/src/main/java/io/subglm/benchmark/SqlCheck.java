package io.subglm.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Runs the hive forms that SqlTest has left in a folder, and compares them with predict. */
public final class SqlCheck {
  private static final double TOLERANCE = 1e-9;

  private SqlCheck() {}

  public static void main(String[] words) throws IOException {
    SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "OFF")
            .config("spark.sql.warehouse.dir", Path.of(words[0], ".warehouse").toString())
            .getOrCreate();
    List<Path> cases;
    try (Stream<Path> listed = Files.list(Path.of(words[0]))) {
      cases = listed.filter(place -> Files.exists(place.resolve("mean.sql"))).sorted().toList();
    }
    double worst = 0;
    String loaded = "";
    for (Path place : cases) {
      if (!loaded.equals(Files.readString(place.resolve("table.csv")))) {
        loaded = Files.readString(place.resolve("table.csv"));
        load(spark, place.resolve("table.csv"));
      }
      double error = errorOf(spark, place);
      if (!(error <= TOLERANCE)) {
        System.out.println(place + " is off by " + error);
      }
      worst = Math.max(worst, error);
    }
    System.out.println(cases.size() + " models; the largest relative difference is " + worst);
    spark.stop();
    System.exit(!cases.isEmpty() && worst <= TOLERANCE ? 0 : 1);
  }

  /** As texts, which the expression casts. */
  private static void load(SparkSession spark, Path table) {
    var read =
        spark
            .read()
            .option("header", true)
            .option("escape", "\"")
            .option("nullValue", "NA")
            .csv(table.toString());
    spark.createDataFrame(read.collectAsList(), read.schema()).createOrReplaceTempView("t");
  }

  private static double errorOf(SparkSession spark, Path place) throws IOException {
    String expression = Files.readString(place.resolve("mean.sql"));
    // The tables have a 30 February, which is an error in ANSI mode and NULL outside it.
    spark.conf().set("spark.sql.ansi.enabled", !expression.contains(" AS DATE)"));
    List<Row> rows = spark.sql("SELECT " + expression + " FROM t").collectAsList();
    // The first number is the size below which a difference counts as absolute.
    List<Double> expected =
        Files.readAllLines(place.resolve("expected")).stream().map(Double::valueOf).toList();
    double worst = rows.size() == expected.size() - 1 ? 0 : Double.NaN;
    for (int i = 0; i < rows.size(); i++) {
      double wanted = expected.get(i + 1);
      if (rows.get(i).isNullAt(0)) {
        worst = Double.isNaN(wanted) ? worst : Double.NaN;
      } else {
        double size = Math.max(expected.get(0), Math.abs(wanted));
        worst = Math.max(worst, Math.abs(rows.get(i).getDouble(0) - wanted) / size);
      }
    }
    return worst;
  }
}
