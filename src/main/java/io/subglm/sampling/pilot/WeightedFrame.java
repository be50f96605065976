package io.subglm.sampling.pilot;

import static java.util.Objects.requireNonNull;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.frame.FrameBatch;
import io.subglm.sampling.Sample;
import io.subglm.sampling.SampleBatch;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The pilot's rows as batches of a model frame, before the columns of the design are chosen. */
public final class WeightedFrame {
  private final Design design;
  private final List<FrameBatch> batches = new ArrayList<>();
  private final List<double[]> inverseProbabilities = new ArrayList<>();
  private final List<double[]> draws = new ArrayList<>();
  private final List<Map<String, Integer>> codes = new ArrayList<>();

  WeightedFrame(Design design) {
    this.design = design;
    for (List<String> labels : design.levels().values()) {
      codes.add(
          IntStream.range(0, labels.size())
              .boxed()
              .collect(Collectors.toMap(labels::get, code -> code)));
    }
  }

  void add(PilotRow row, double inverseProbability) {
    if (batches.isEmpty() || batches.get(batches.size() - 1).size == RowBatch.CAPACITY) {
      batches.add(new FrameBatch(design.frame()));
      inverseProbabilities.add(new double[RowBatch.CAPACITY]);
      draws.add(new double[RowBatch.CAPACITY]);
    }
    int last = batches.size() - 1;
    FrameBatch batch = batches.get(last);
    int factor = 0;
    for (int v = 0; v < row.numbers.length; v++) {
      if (batch.codes[v].length == 0) {
        batch.numbers[v][batch.size] = row.numbers[v];
      } else {
        batch.codes[v][batch.size] = requireNonNull(codes.get(factor).get(row.labels[factor]));
        factor++;
      }
    }
    inverseProbabilities.get(last)[batch.size] = inverseProbability;
    draws.get(last)[batch.size++] = row.draw;
  }

  public List<FrameBatch> batches() {
    return batches;
  }

  /** The same rows in the design's columns. */
  public Sample toSample(Preconditioner preconditioner) {
    Sample sample = new Sample();
    for (int b = 0; b < batches.size(); b++) {
      DesignBatch rows = design.newBatch();
      design.fill(batches.get(b), preconditioner, rows);
      sample.add(
          new SampleBatch(
              rows, inverseProbabilities.get(b), new boolean[RowBatch.CAPACITY], draws.get(b)));
    }
    return sample;
  }
}
