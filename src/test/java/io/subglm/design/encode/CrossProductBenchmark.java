package io.subglm.design.encode;

import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.VectorApi;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Rows a microsecond for Σ w x x' and x' A x on dense columns. Run by {@code jobs/benchmark
 * kernels}.
 */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(RowBatch.CAPACITY)
@Fork(jvmArgsAppend = VectorApi.JVM_OPTION)
public class CrossProductBenchmark {
  @Param({"8", "36", "141"})
  public int order;

  @Param({"false", "true"})
  public boolean onVectors;

  private DesignBatch rows;
  private Symmetric sum;
  private Symmetric inverse;

  @Setup
  public void drawRows() {
    Random random = new Random(1);
    rows = new DesignBatch(order, IntStream.range(0, order).toArray(), 0, RowBatch.CAPACITY);
    rows.size = RowBatch.CAPACITY;
    rows.onVectors = onVectors;
    Arrays.setAll(rows.dense, k -> random.doubles(rows.size).toArray());
    Arrays.setAll(rows.weight, i -> random.nextDouble());
    sum = new Symmetric(order);
    inverse = Cholesky.of(crossProduct()).inverse();
  }

  @Benchmark
  public Symmetric crossProduct() {
    Products.addCrossProduct(rows, rows.weight, sum);
    return sum;
  }

  @Benchmark
  public double[] quadraticForms() {
    Products.quadraticForms(rows, inverse, rows.offset);
    return rows.offset;
  }
}
