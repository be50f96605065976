package io.subglm.benchmark;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.feature.RFormula;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Prints the regression of a CSV file as lines of "estimate error", in R's order. The words are one
 * of:
 *
 * <ul>
 *   <li>FILE, for the Poisson regression of its first column on the others, all numbers;
 *   <li>FILE SCHEMA FAMILY OFFSET RESPONSE TERM..., where the last three are SQL, and the schema
 *       "parquet" means that format;
 *   <li>FILE SCHEMA multinomial TOLERANCE RESPONSE TERM..., where the terms are numbers;
 *   <li>FILE SCHEMA FOLDER, to copy the file there as Parquet. An empty schema means all numbers.
 * </ul>
 */
public final class SparkPeer {
  private SparkPeer() {}

  public static void main(String[] words) throws IOException {
    SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "ERROR")
            // The doubles do not compress, so trying would only cost time.
            .config("spark.sql.inMemoryColumnarStorage.compressed", false)
            .getOrCreate();
    Dataset<Row> table = read(spark, words[0], words.length > 1 ? words[1] : "");
    if (words.length == 1) {
      fit(table);
    } else if (words.length == 3) {
      table.write().parquet(words[2]);
    } else if (words[2].equals("multinomial")) {
      fitClasses(table, Double.parseDouble(words[3]), Arrays.copyOfRange(words, 4, words.length));
    } else {
      fitFormula(table, words[2], Arrays.copyOfRange(words, 3, words.length));
    }
    spark.stop();
  }

  /** The schema is given, since inferring it would read the file twice. */
  private static Dataset<Row> read(SparkSession spark, String file, String declared)
      throws IOException {
    if (declared.equals("parquet")) {
      return spark.read().parquet(file);
    } else if (!declared.isEmpty()) {
      return spark.read().option("header", true).schema(declared).csv(file);
    }
    StructType schema = new StructType();
    try (BufferedReader lines = Files.newBufferedReader(Path.of(file))) {
      for (String name : lines.readLine().split(",")) {
        schema = schema.add(name, DataTypes.DoubleType);
      }
    }
    return spark.read().option("header", true).schema(schema).csv(file);
  }

  private static void fit(Dataset<Row> table) {
    String[] names = table.columns();
    Dataset<Row> rows =
        new VectorAssembler()
            .setInputCols(Arrays.copyOfRange(names, 1, names.length))
            .setOutputCol("features")
            .transform(table)
            .select(names[0], "features")
            .cache();
    GeneralizedLinearRegressionModel model =
        new GeneralizedLinearRegression().setFamily("poisson").setLabelCol(names[0]).fit(rows);
    print(model, IntStream.range(0, names.length - 1));
  }

  /** The expressions are the offset, the response and the terms. */
  private static void fitFormula(Dataset<Row> table, String family, String[] expressions) {
    String[] named = new String[expressions.length];
    Arrays.setAll(named, j -> String.format("%s AS c%02d", expressions[j], j));
    // The formula reads the table for its levels, so this is cached too.
    Dataset<Row> columns = table.selectExpr(named).cache();
    Dataset<Row> rows =
        new RFormula()
            .setFormula("c01 ~ . - c00")
            .setStringIndexerOrderType("alphabetDesc")
            .fit(columns)
            .transform(columns)
            .select("label", "features", "c00")
            .cache();
    Attribute[] features =
        AttributeGroup.fromStructField(rows.schema().apply("features")).attributes().get();
    print(
        new GeneralizedLinearRegression().setFamily(family).setOffsetCol("c00").fit(rows),
        IntStream.range(0, features.length)
            .boxed()
            .sorted(Comparator.comparing(j -> features[j].name().get()))
            .mapToInt(j -> j));
  }

  /** Spark gives no errors here, so each is printed as 0. Its classes are set against the first. */
  private static void fitClasses(Dataset<Row> table, double tolerance, String[] expressions) {
    String[] named = new String[expressions.length];
    Arrays.setAll(named, j -> String.format("%s AS c%02d", expressions[j], j));
    Dataset<Row> columns = table.selectExpr(named);
    Dataset<Row> rows =
        new StringIndexer()
            .setInputCol("c00")
            .setOutputCol("label")
            .setStringOrderType("alphabetAsc")
            .fit(columns)
            .transform(
                new VectorAssembler()
                    .setInputCols(Arrays.copyOfRange(columns.columns(), 1, named.length))
                    .setOutputCol("features")
                    .transform(columns));
    LogisticRegressionModel model =
        new LogisticRegression()
            .setFamily("multinomial")
            .setMaxIter(10_000)
            .setTol(tolerance)
            .fit(rows);
    Matrix slopes = model.coefficientMatrix();
    for (int c = 1; c < slopes.numRows(); c++) {
      System.out.println(
          model.interceptVector().apply(c) - model.interceptVector().apply(0) + " 0");
      for (int j = 0; j < slopes.numCols(); j++) {
        System.out.println(slopes.apply(c, j) - slopes.apply(0, j) + " 0");
      }
    }
    System.err.println("iterations " + model.summary().totalIterations());
  }

  private static void print(GeneralizedLinearRegressionModel model, IntStream order) {
    double[] slopes = model.coefficients().toArray();
    double[] errors = model.summary().coefficientStandardErrors();
    System.out.println(model.intercept() + " " + errors[slopes.length]);
    order.forEach(j -> System.out.println(slopes[j] + " " + errors[j]));
  }
}
