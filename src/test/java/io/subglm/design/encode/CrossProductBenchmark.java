package io.subglm.design.encode;

import io.subglm.linalg.Symmetric;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Rows a microsecond for Σ w x x' on dense columns. Run by {@code jobs/benchmark kernels}. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(RowBatch.CAPACITY)
public class CrossProductBenchmark {
  @Param({"8", "36", "141"})
  public int order;

  private DesignBatch rows;
  private Symmetric sum;
  private RealMatrix columns;
  private RealMatrix transposed;

  @Setup
  public void drawRows() {
    Random random = new Random(1);
    rows = new DesignBatch(order, IntStream.range(0, order).toArray(), 0, RowBatch.CAPACITY);
    rows.size = RowBatch.CAPACITY;
    Arrays.setAll(rows.dense, k -> random.doubles(rows.size).toArray());
    Arrays.setAll(rows.weight, i -> random.nextDouble());
    sum = new Symmetric(order);
    columns = new BlockRealMatrix(rows.dense);
    transposed = columns.transpose();
  }

  @Benchmark
  public Symmetric products() {
    Products.addCrossProduct(rows, rows.weight, sum);
    return sum;
  }

  /** The library is spared the weights and the transposition. */
  @Benchmark
  public RealMatrix commonsMath() {
    return columns.multiply(transposed);
  }
}
