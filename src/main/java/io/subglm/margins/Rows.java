package io.subglm.margins;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.family.Glm;
import io.subglm.linalg.Vectors;
import io.subglm.predict.Parameters;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;

/**
 * The usable rows that one group has in one batch, and the room in which the terms vary them. All
 * terms of a task share it, so that memory does not grow with their number.
 */
final class Rows {
  final Design design;
  final Glm glm;
  final double[] beta;
  final RowBatch columns;
  final double[] weights = new double[RowBatch.CAPACITY];

  /** Of the rows as they are. */
  final Means observed;

  /** A term's own, while it adds to its sums. */
  final Means reference;

  final Means varied;
  final RowBatch variedColumns;
  final FrameReader variedReader;

  private final FrameReader reader;
  private final FrameBatch copy;
  private final int[] sameLevel = new int[RowBatch.CAPACITY];

  Rows(Design design, Parameters parameters) {
    this.design = design;
    beta = parameters.beta;
    glm = parameters.glm;
    columns = new RowBatch(design.frame().columns());
    variedColumns = new RowBatch(design.frame().columns());
    observed = new Means(design, parameters);
    reference = new Means(design, parameters);
    varied = new Means(design, parameters);
    reader = readerOf(design, glm);
    variedReader = readerOf(design, glm);
    copy = new FrameBatch(design.frame());
  }

  /** A reader for rows whose faults have been counted elsewhere. */
  static FrameReader readerOf(Design design, Glm glm) {
    return FrameReader.withLevels(
        design.frame(), glm, new RowTally(RowTally.NO_LIMIT), design.levels());
  }

  /** Takes a stretch of a list of the batch's rows. {@code priorWeights} go by row of the batch. */
  void load(RowBatch batch, int[] list, int from, int to, double[] priorWeights) {
    columns.begin(batch.origin());
    System.arraycopy(batch.labels, 0, columns.labels, 0, columns.labels.length);
    columns.append(batch, list, from, to);
    for (int i = 0; i < size(); i++) {
      weights[i] = priorWeights[list[from + i]];
    }
    FrameBatch variables = reader.read(columns);
    for (int[] codes : variables.codes) {
      // A level that the fit did not see has come this far only under --unseen reference.
      for (int i = 0; i < Math.min(codes.length, size()); i++) {
        codes[i] = Math.max(codes[i], 0);
      }
    }
    observed.fill(variables, weights);
  }

  int size() {
    return columns.size();
  }

  /** The rows' variables, whose arrays a term may replace but not change. */
  FrameBatch variables() {
    FrameBatch own = reader.rows();
    System.arraycopy(own.numbers, 0, copy.numbers, 0, own.numbers.length);
    System.arraycopy(own.codes, 0, copy.codes, 0, own.codes.length);
    copy.size = own.size;
    return copy;
  }

  /** The same with every row at one level of a factor. */
  FrameBatch variablesWith(int factor, int level) {
    Arrays.fill(sameLevel, 0, size(), level);
    FrameBatch variables = variables();
    variables.codes[factor] = sameLevel;
    return variables;
  }

  /** Adds the means of the rows as they are. */
  void addMeansTo(Sum[] sums) {
    for (int q = 0; q < sums.length; q++) {
      sums[q].value += Vectors.dot(weights, observed.values[q], size());
      Vectors.addTo(sums[q].gradient, 1, observed.gradients[q], beta.length);
      sums[q].outOfRange += observed.outOfRange;
    }
  }

  /** The number of classes, or 1. */
  int outcomes() {
    return observed.values.length;
  }
}
